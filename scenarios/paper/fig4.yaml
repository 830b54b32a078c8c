# Fig. 4: the SINR in single draws.
blocks: 50
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
schemes: [optimal, bilevel, penalized-dc, nullspace]
sweep:
  eavesdroppers.count: [2, 4]
