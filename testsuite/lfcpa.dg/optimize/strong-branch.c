/* After a strong update the pointer cannot be what it was before. */
#define APART __attribute__ ((noinline, noclone))
static int a, b, *current = &b;
static APART void aim (void) { current = &a; }
void impossible (void);
void test (void)
{
  aim ();
  if (current == &b)
    impossible ();
}
/* { dg-final { removed "impossible" } } */
