# Fig. 2. hushlink paper traces the penalized DC algorithm on each of these draws.
blocks: 200
symbolsPerBlock: 0
ecsi: { model: ball, eps1: 0.1, eps2: 0.1 }
schemes: [optimal, penalized-dc]
