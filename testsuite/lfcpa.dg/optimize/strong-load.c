/* The callee's store replaces &b, so the store through the pointer leaves b alone. */
#define APART __attribute__ ((noinline, noclone))
static int a, b, *current = &b;
static APART void aim (void) { current = &a; }
int test (void)
{
  aim ();
  b = 1;
  *current = 2;
  return b;
}
/* { dg-final { removed {= b;} } } */
/* { dg-final { scan-tree-dump "return 1;" optimized } } */
