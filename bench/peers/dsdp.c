/* Solves the SDPA files of programs.mjs with DSDP in process. Usage: dsdp TOLERANCE FILE...
   DSDP maximizes bᵀy subject to C − Σ y_i A_i ⪰ 0, so every number changes its sign. */
#include <dsdp/dsdp5.h>
#include "timing.h"

enum { MOST_BLOCKS = 128, MOST_ENTRIES = 1 << 20 };
typedef struct { int block, matrix, place; double value; } Entry;
static Entry entries[MOST_ENTRIES];
/* DSDP keeps pointers into these. */
static int places[MOST_ENTRIES], starts[MOST_ENTRIES];
static double values[MOST_ENTRIES];

static int inOrder(const void *left, const void *right) {
  const Entry *a = left, *b = right;
  if (a->block != b->block) return a->block - b->block;
  return a->matrix != b->matrix ? a->matrix - b->matrix : a->place - b->place;
}

/* The last block is the diagonal one, and becomes the cone of linear inequalities. */
static DSDP load(FILE *file) {
  int variables, blocks, sizes[MOST_BLOCKS], count = 0, i, j;
  DSDP solver;
  SDPCone matrices;
  LPCone scalars;
  Entry entry;
  fscanf(file, "%d %d", &variables, &blocks);
  DSDPCreate(variables, &solver);
  DSDPCreateSDPCone(solver, blocks - 1, &matrices);
  for (i = 0; i < blocks; i++) fscanf(file, "%d", sizes + i);
  for (i = 0; i < blocks - 1; i++) SDPConeSetBlockSize(matrices, i, sizes[i]);
  for (i = 1; i <= variables; i++) {
    fscanf(file, "%lf", &entry.value);
    DSDPSetDualObjective(solver, i, -entry.value);
  }
  while (fscanf(file, "%d %d %d %d %lf", &entry.matrix, &entry.block, &i, &j, &entry.value) == 5) {
    entry.place = entry.block-- == blocks ? i - 1 : j * (j - 1) / 2 + i - 1;
    entries[count++] = entry;
  }
  qsort(entries, count, sizeof entry, inOrder);
  for (i = 0; i < count; i++) places[i] = entries[i].place, values[i] = -entries[i].value;

  for (i = 0; entries[i].block < blocks - 1; i = j) {
    entry = entries[i];
    for (j = i; entries[j].block == entry.block && entries[j].matrix == entry.matrix;) j++;
    SDPConeSetASparseVecMat(matrices, entry.block, entry.matrix, sizes[entry.block], 1, 0, places + i, values + i, j - i);
  }
  for (int matrix = 0, at = i; matrix <= variables + 1; matrix++) {
    while (at < count && entries[at].matrix < matrix) at++;
    starts[matrix] = at - i;
  }
  DSDPCreateLPCone(solver, &scalars);
  LPConeSetData(scalars, -sizes[blocks - 1], starts, places + i, values + i);
  return solver;
}

int main(int count, char **files) {
  for (int i = 2; i < count; i++) {
    FILE *file = fopen(files[i], "r");
    if (!file) return 1;
    DSDP solver = load(file);
    fclose(file);
    /* It divides the gap by 1 + |primal| + |dual|, so half of our tolerance matches. */
    DSDPSetGapTolerance(solver, atof(files[1]) / 2);
    double objective, started = now();
    DSDPSetup(solver);
    DSDPSolve(solver);
    DSDPGetDObjective(solver, &objective);
    report(now() - started, -objective);
    DSDPDestroy(solver);
  }
  return 0;
}
