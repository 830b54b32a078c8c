# Fig. 3: the distribution of leakage. The defaults are this experiment's parameters.
blocks: 10000
symbolsPerBlock: 0
schemes: [optimal, bilevel, penalized-dc, non-robust]
sweep:
  ecsi.radii: [paper, exact]
