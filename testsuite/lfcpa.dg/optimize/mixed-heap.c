/* One heap object, reached through a pointer with our set and through one with only GCC's. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#define APART __attribute__ ((noinline, noclone))
static int *ours;
int *theirs;
static APART void publish (int *p) { ours = theirs = p; __asm__ volatile ("" ::: "memory"); }
static APART void bump (void) { ++*ours; }
int main (void)
{
  int *p = __builtin_malloc (sizeof *p), *q;
  publish (p);
  __asm__ ("" : "=r" (q) : "0" (theirs));
  *q = 1;
  *ours = 2;
  if (*q != 2)
    return 1;
  bump ();
  if (*q != 3 || *p != 3)
    return 2;
  *q = 4;
  return *ours != 4 || *p != 4;
}
