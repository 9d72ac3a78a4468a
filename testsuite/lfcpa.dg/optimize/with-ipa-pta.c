/* The sets refine those of -fipa-pta too, and work where GCC computes none. */
/* { dg-variants "-O2 -fipa-pta" "-O2 -fno-tree-pta" "-O1" "-Os" "-O2 -g -fcompare-debug" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
int test (void)
{
  int *p = same (&a), *q = same (&b);
  *p = 1;
  *q = 2;
  return *p;
}
/* { dg-final { scan-tree-dump "return 1;" optimized } } */
