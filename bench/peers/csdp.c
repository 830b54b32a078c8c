/* Solves SDPA files with CSDP in process. Prints the seconds, status and optimum of each. */
#include <csdp/declarations.h>
#include <stdio.h>
#include <time.h>

/* Replaces the library's own, which reads a file on every call. These are its defaults, but for
   the tolerances: CSDP divides the gap by 1 + |primal| + |dual|, so 5e-7 matches our 1e-6. */
void initparams(struct paramstruc *params, int *printlevel) {
  *params = (struct paramstruc){
      .axtol = 1e-6, .atytol = 1e-6, .objtol = 5e-7, .pinftol = 1e8, .dinftol = 1e8,
      .maxiter = 100, .minstepfrac = 0.90, .maxstepfrac = 0.97, .minstepp = 1e-8,
      .minstepd = 1e-8, .usexzgap = 1, .tweakgap = 0, .affine = 0, .perturbobj = 1, .fastmode = 0};
  *printlevel = 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **files) {
  for (int i = 1; i < count; i++) {
    int n, k;
    struct blockmatrix C, X, Z;
    struct constraintmatrix *constraints;
    double *a, *y, primal, dual;
    if (read_prob(files[i], &n, &k, &C, &a, &constraints, 0) != 0) return 1;
    double started = now();
    initsoln(n, k, C, a, constraints, &X, &y, &Z);
    int status = easy_sdp(n, k, C, a, constraints, 0, &X, &y, &Z, &primal, &dual);
    printf("result %.9f %d %.15g\n", now() - started, status, dual);
    free_prob(n, k, C, a, constraints, X, y, Z);
  }
  return 0;
}
