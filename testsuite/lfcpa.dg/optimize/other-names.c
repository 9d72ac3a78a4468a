/* One object under two names: an alias, and an array whose size GCC finds only after inlining. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#define APART __attribute__ ((noinline, noclone))
int real;
extern int other __attribute__ ((alias ("real")));
static APART int *same (int *p) { return p; }
static inline int sized (int n)
{
  int array[n], *p = same (array);
  array[0] = 1;
  *p = 2;
  return array[0];
}
int main (void)
{
  int *p = same (&real);
  other = 1;
  *p = 2;
  return other != 2 || same (&other) != &real || sized (1) != 2;
}
