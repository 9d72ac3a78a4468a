/* number-address.c: an address made from a plain number is `unknown`. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdint.h>
void test (void)
{
  volatile int *device = (volatile int *) 0x40001000;
  uintptr_t base = 0x40000000;
  __lfcpa_show ((void *) device); /* { dg-points-to "unknown" } */
  __lfcpa_show ((void *) (base + 16)); /* { dg-points-to "unknown" } */
  __lfcpa_show (*(int **) base); /* { dg-points-to "unknown" } */
}
