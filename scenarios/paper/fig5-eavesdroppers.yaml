# Fig. 5, right.
blocks: 200
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
schemes: [optimal, bilevel, penalized-dc, nullspace]
sweep:
  ecsi.eps1,ecsi.eps2: [0.1, 0.2]
  eavesdroppers.count: [1, 2, 3, 4, 5]
