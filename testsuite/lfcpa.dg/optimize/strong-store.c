/* After a strong update the load cannot read b, so the first store to b is dead. */
#define APART __attribute__ ((noinline, noclone))
static int a, b, *current = &b;
static APART void aim (void) { current = &a; }
int test (void)
{
  aim ();
  b = 111;
  int seen = *current;
  b = 222;
  return seen + b++;
}
int *address (void) { return &b; }
/* { dg-final { removed "= 111;" } } */
