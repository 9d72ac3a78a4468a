/* integer-tags.c: an integer carries the pointer that went into it. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdint.h>
static long a;
static uintptr_t word;
void test (void)
{
  word = (uintptr_t) &a | 1;
  __lfcpa_show ((long *) (word & ~(uintptr_t) 1)); /* { dg-points-to "a" } */
}
