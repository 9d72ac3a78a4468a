/* A hand-written atomic update of an integer does not give its struct away; other assembly does.  */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>

struct handle { int pending; int *data; };
int a, b, c;

int main (void)
{
  struct handle kept = {0, &a}, addressed = {0, &b}, wide = {0, &c};
#ifdef __x86_64__
  int old;
  long address;
  __asm__ volatile ("lock; cmpxchg %2, %1;" : "=a" (old), "+m" (kept.pending) : "r" (1), "0" (0) : "memory");
  __asm__ volatile ("lock incl %[n]" : [n] "+m" (kept.pending));
  __asm__ volatile ("lea %1, %0" : "=r" (address), "+m" (addressed.pending) : : "memory");
  __asm__ volatile ("lock incq %0" : "+m" (wide.pending) : : "memory");
#else
  __asm__ volatile ("" : "+m" (addressed.pending), "+m" (wide.pending) : : "memory");
#endif
  __lfcpa_show (kept.data); /* { dg-points-to "a" } */
  __lfcpa_show (addressed.data); /* { dg-points-to "b, unknown" } */
  __lfcpa_show (wide.data); /* { dg-points-to "c, unknown" } */
  return 0;
}
