/* A pointer to a local may mean the local of another activation, which outlives this one. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#define APART __attribute__ ((noinline, noclone))
static APART int *pick (int *mine, int *outer, int depth) { return depth ? mine : outer; }
static APART void use (int *p) { __asm__ volatile ("" : : "r" (*p)); }
static APART int test (int *outer, int depth)
{
  int x = 1;
  if (depth)
    {
      test (&x, depth - 1);
      return x;
    }
  int *p = pick (&x, outer, depth);
  x = 7;
  *p = 2;
  use (&x);
  *p = x + 1;
  return 0;
}
volatile int one = 1;
int main (void) { return test (0, one) != 8; }
