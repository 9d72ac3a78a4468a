/* constant-addresses.c: an address made from a number is unknown, and zero is null. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int main (int argc, char **argv)
{
  volatile int *device = (volatile int *) 0x40021000;
  __lfcpa_show ((void *) device); /* { dg-points-to "unknown" } */
  int *computed = (int *) (long) (argc * 4096);
  __lfcpa_show (computed); /* { dg-points-to "unknown" } */
  int *none = 0;
  __lfcpa_show (none); /* { dg-points-to "null" } */
}
/* { dg-final { same-assembly } } */
