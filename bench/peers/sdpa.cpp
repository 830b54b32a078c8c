// Solves SDPA files with SDPA in process. Usage: sdpa TOLERANCE FILE...
#include <sdpa_call.h>
#include "timing.h"

int main(int count, char **files) {
  for (int i = 2; i < count; i++) {
    SDPA solver;
    solver.setParameterType(SDPA::PARAMETER_DEFAULT);
    solver.setParameterEpsilonStar(atof(files[1]));
    solver.setParameterEpsilonDash(atof(files[1]));
    solver.setNumThreads(1);
    solver.readInput(files[i], NULL, SDPA::SPARSE);
    double started = now();
    solver.initializeSolve();
    solver.solve();
    report(now() - started, solver.getPrimalObj());
  }
  return 0;
}
