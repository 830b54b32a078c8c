# A robust design against one that trusts its estimates. With so quiet a relay, the caps bind.
blocks: 10000
exactRisk: true
relay: { noise: 0.001 }
schemes: [optimal, non-robust]
