# Eavesdroppers that add both slots. optimal does not hold against them and optimal-mrc does:
# the report's paired difference is what that safety costs in SINR.
blocks: 4000
eavesdroppers: { combining: mrc }
ecsi: { model: worst-case, eps1: 0.1, eps2: 0.1 }
schemes: [optimal, optimal-mrc]
sweep:
  relay.noise: [0.0001, 0.001, 0.01, 0.05]
