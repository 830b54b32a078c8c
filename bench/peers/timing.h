/* The peers' clock, and the line that peers.mjs reads for each program that a solver is given. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void report(double seconds, double objective) {
  printf("\nresult %.9f %.15g\n", seconds, objective);
}
