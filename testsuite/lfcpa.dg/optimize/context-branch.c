/* A pointer that is only compared is kept live, and its set decides the comparison. */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
void impossible (void);
void test (void)
{
  *same (&b) = 1;
  if (same (&a) == &b)
    impossible ();
}
/* { dg-final { removed "impossible" } } */
