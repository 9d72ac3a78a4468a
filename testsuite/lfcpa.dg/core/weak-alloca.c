/* weak-alloca.c: `alloca` and a variable-length array can make many objects in one activation.
   */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
void with_alloca (int n)
{
  int **first = 0;
  do
    {
      int **cell = __builtin_alloca (sizeof *cell);
      if (!first)
        first = cell;
      *first = &a;
      *cell = &b;
    }
  while (--n);
  __lfcpa_show (*first); /* { dg-points-to-includes "a, b" } */
}
void with_array (int n)
{
  int *cells[n];
  cells[0] = &a;
  cells[0] = &b;
  __lfcpa_show (cells[0]); /* { dg-points-to-includes "a, b" } */
}
