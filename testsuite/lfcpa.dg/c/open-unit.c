/* open-unit.c: outside code calls what is exported, and changes what has escaped. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
extern void outside (int **);
static void hidden (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a" } */
}
void visible (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "unknown" } */
  int *given = &a, *kept = &b;
  int **k = &kept;
  outside (&given);
  __lfcpa_show (given); /* { dg-points-to-includes "unknown" } */
  __lfcpa_show (*k); /* { dg-points-to "b" } */
  hidden (&a);
}
/* { dg-final { same-assembly } } */
