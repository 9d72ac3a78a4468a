/* Two calls of one function give two sets, so the store through q leaves *p alone. */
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
/* { dg-final { removed {= \*p_} } } */
/* { dg-final { scan-tree-dump "return 1;" optimized } } */
