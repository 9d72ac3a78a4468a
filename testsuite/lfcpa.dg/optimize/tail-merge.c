/* GCC merges the two calls of poke, which clobber different variables. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b, *current;
static APART void poke (void) { ++*current; }
static APART int around (int first, int x, int y)
{
  a = b = 0;
  if (first)
    {
      current = &a;
      if (!x)
        __builtin_abort ();
      poke ();
    }
  else
    {
      current = &b;
      if (!y)
        __builtin_abort ();
      poke ();
    }
  return a * 10 + b;
}
volatile int yes = 1, no = 0;
int main (void)
{
  return around (yes, yes, no) != 10 || around (no, no, yes) != 1;
}
