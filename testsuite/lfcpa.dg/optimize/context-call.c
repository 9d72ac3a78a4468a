/* What a call clobbers depends on its context. */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
struct box { int *p; };
static APART void bump (struct box *box) { ++*box->p; }
int test (void)
{
  struct box first = { &a }, second = { &b };
  bump (&second);
  b = 5;
  bump (&first);
  return b;
}
/* { dg-final { removed {= b;} } } */
/* { dg-final { scan-tree-dump "return 5;" optimized } } */
