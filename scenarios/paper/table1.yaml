# Table I. hushlink paper times each scheme on these draws, on one thread.
blocks: 100
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
schemes: [bilevel, penalized-dc, optimal]
sweep:
  eavesdroppers.count: [2, 3, 4, 5]
  relay.antennas: [2, 3, 4, 5, 6]
