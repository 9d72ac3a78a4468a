/* A _BitInt of any width can carry a pointer.  */
/* { dg-require-gcc 14 } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdint.h>
static int a, b;
static unsigned _BitInt (300) same (unsigned _BitInt (300) value) { return value; }

void test (void)
{
  unsigned _BitInt (64) word = (uintptr_t) &a;
  __lfcpa_show ((int *) (uintptr_t) word); /* { dg-points-to "a" } */
  __lfcpa_show ((int *) (uintptr_t) same (word)); /* { dg-points-to "a" } */

  unsigned _BitInt (300) high = (unsigned _BitInt (300)) (uintptr_t) &b << 200;
  __lfcpa_show ((int *) (uintptr_t) (high >> 200)); /* { dg-points-to-includes "b" } */

  /* More words than a value has lanes.  */
  unsigned _BitInt (9000) huge = (uintptr_t) &b;
  huge <<= 8192;
  __lfcpa_show ((int *) (uintptr_t) (huge >> 8192)); /* { dg-points-to-includes "b" } */

  struct { unsigned _BitInt (7) tag : 3; unsigned _BitInt (150) bits : 130; } packed;
  packed.bits = word;
  packed.tag = 1;
  __lfcpa_show ((int *) (uintptr_t) packed.bits); /* { dg-points-to-includes "a" } */
}
/* { dg-final { same-assembly } } */
