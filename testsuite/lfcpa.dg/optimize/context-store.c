/* The load through q cannot see the first store through p, which is therefore dead. */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
int test (void)
{
  int *p = same (&a), *q = same (&b);
  *p = 111;
  int seen = *q;
  *p = 222;
  return seen;
}
/* { dg-final { removed "= 111;" } } */
/* { dg-final { scan-tree-dump "= 222;" optimized } } */
