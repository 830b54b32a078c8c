# Fig. 5, left. A key with a comma sets both radii at once.
blocks: 100
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
eavesdroppers: { count: 3 }
schemes: [optimal, bilevel, penalized-dc, nullspace]
sweep:
  ecsi.eps1,ecsi.eps2: [0.1, 0.2]
  relay.antennas: [2, 3, 4, 5, 6]
