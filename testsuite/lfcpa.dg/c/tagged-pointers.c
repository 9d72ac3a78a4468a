/* tagged-pointers.c: tags come off again, and a tag itself is no pointer. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdint.h>
long a;
int main (int argc, char **argv)
{
  long *p = &a;
  uintptr_t tagged = (uintptr_t) p | 1;
  long *untagged = (long *) (tagged & ~(uintptr_t) 1);
  __lfcpa_show (untagged); /* { dg-points-to "a" } */
  uintptr_t added = (uintptr_t) p + 2;
  long *subtracted = (long *) (added - 2);
  __lfcpa_show (subtracted); /* { dg-points-to "a" } */
  long *tag = (long *) (tagged & 7);
  __lfcpa_show (tag); /* { dg-points-to "unknown" } */
}
/* { dg-final { same-assembly } } */
