# Eavesdroppers that pool all they hear, and choose their errors together. optimal does not hold
# against them and optimal-colluding does: the paired difference is what that safety costs in SINR.
blocks: 300
relay: { antennas: 6, noise: 0.001 }
eavesdroppers: { combining: colluding }
ecsi: { model: worst-case, eps1: 0.05, eps2: 0.05 }
schemes: [optimal, optimal-colluding]
sweep:
  eavesdroppers.count: [1, 2, 3, 4]
