# Fig. 6: the size of the error regions, at two rates.
blocks: 200
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
schemes: [optimal, bilevel, penalized-dc, nullspace]
sweep:
  source.rate: [2, 2.5]
  ecsi.eps1,ecsi.eps2: [0.05, 0.1, 0.2, 0.3, 0.4, 0.5]
