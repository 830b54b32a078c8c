/* Solves SDPA files with CSDP in process. Usage: csdp TOLERANCE FILE... */
#include <csdp/declarations.h>
#include "timing.h"

static double tolerance;

/* Replaces the library's own, which reads a file on every call. These are its defaults, but for
   the tolerances: CSDP divides the gap by 1 + |primal| + |dual|, so half of ours matches. */
void initparams(struct paramstruc *params, int *printlevel) {
  *params = (struct paramstruc){
      .axtol = tolerance, .atytol = tolerance, .objtol = tolerance / 2,
      .pinftol = 1e8, .dinftol = 1e8,
      .maxiter = 100, .minstepfrac = 0.90, .maxstepfrac = 0.97, .minstepp = 1e-8,
      .minstepd = 1e-8, .usexzgap = 1, .tweakgap = 0, .affine = 0, .perturbobj = 1, .fastmode = 0};
  *printlevel = 0;
}

int main(int count, char **files) {
  tolerance = atof(files[1]);
  for (int i = 2; i < count; i++) {
    int n, k;
    struct blockmatrix C, X, Z;
    struct constraintmatrix *constraints;
    double *a, *y, primal, dual;
    if (read_prob(files[i], &n, &k, &C, &a, &constraints, 0) != 0) return 1;
    double started = now();
    initsoln(n, k, C, a, constraints, &X, &y, &Z);
    easy_sdp(n, k, C, a, constraints, 0, &X, &y, &Z, &primal, &dual);
    report(now() - started, dual);
    free_prob(n, k, C, a, constraints, X, y, Z);
  }
  return 0;
}
