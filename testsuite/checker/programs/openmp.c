/* OpenMP regions, loops, sections and tasks. */
/* { dg-options "-fopenmp" } */
#include "use.h"
#include <stdlib.h>

static int *private_global;
#pragma omp threadprivate(private_global)

int main(void) {
  int *shared = FRESH, *copied = FRESH, *last = 0, *cells[8], *from_task = 0;
  private_global = FRESH;
#pragma omp parallel num_threads(2) firstprivate(copied) copyin(private_global)
  {
    int *broadcast;
    USE(copied), USE(private_global);
#pragma omp single copyprivate(broadcast)
    broadcast = shared = FRESH;
    USE(shared), USE(broadcast);
#pragma omp for lastprivate(last) schedule(dynamic)
    for (int i = 0; i < 8; i++)
      last = cells[i] = calloc(1, sizeof(int));
#pragma omp sections
    {
#pragma omp section
      cells[0] = FRESH;
#pragma omp section
      cells[1] = FRESH;
    }
#pragma omp single
    {
      int *argument = FRESH;
#pragma omp task firstprivate(argument) shared(from_task)
      from_task = argument;
#pragma omp taskwait
      USE(from_task);
    }
#pragma omp critical
    shared = copied;
  }
#pragma omp parallel for num_threads(2)
  for (int **p = cells; p < cells + 8; p++)
    USE(*p);
  USE(shared), USE(last), USE(from_task);
}
