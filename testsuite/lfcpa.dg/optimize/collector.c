/* The sets survive a collection after every pass. */
/* { dg-variants "-O2 --param=ggc-min-expand=0 --param=ggc-min-heapsize=0 -fchecking=2" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
int test (int n)
{
  int local = 0, *p = same (&local), *q = same (&b);
  for (int i = 0; i < n; ++i)
    *q += i;
  *p = 1;
  *q = 2;
  return *p;
}
/* { dg-final { scan-tree-dump "return 1;" optimized } } */
