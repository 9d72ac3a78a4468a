/* many-accesses.c: a callee's store to a block that is accessed in very many ways gets back to the
   caller, although other calls give the callee a less exact address. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
#define TEN(f, n) f (n##0) f (n##1) f (n##2) f (n##3) f (n##4) f (n##5) f (n##6) f (n##7) f (n##8) f (n##9)
#define HUNDRED(f) TEN (f, 1) TEN (f, 2) TEN (f, 3) TEN (f, 4) TEN (f, 5) TEN (f, 6) TEN (f, 7) \
  TEN (f, 8) TEN (f, 9) TEN (f, 10)
#define CLEAR(n) block[n] = NULL;
int a, b, **kept;
static void set (int **slot, int *value) { *slot = value; }
int main (int count, char **arguments)
{
  while (count--)
    kept = malloc (4096);
  int **block = kept;
  block[0] = NULL;
  HUNDRED (CLEAR)
  set (block, &a);
  __lfcpa_show (block[0]); /* { dg-points-to-includes "a" } */
  set ((int **) ((char *) block + count), &b);
}
