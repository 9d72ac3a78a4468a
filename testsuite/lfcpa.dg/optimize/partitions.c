/* A function in another partition is the outside world, as a caller and as a callee. */
/* { dg-do run } */
/* { dg-variants "-O2 -flto -flto-partition=max" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b, *current = &a;
static APART void aim (int *p) { current = p; }
static APART int poke (void) { b = 1; *current = 2; return b; }
int main (void)
{
  if (poke () != 1)
    return 1;
  aim (&b);
  return poke () != 2;
}
