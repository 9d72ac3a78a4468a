/* The condition of an assumption is not evaluated, and what it names does not escape.  */
/* { dg-require-gcc 13 } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, *global;
static int change (int **p) { *p = global = &b; return 1; }
void outside (void);

void test (void)
{
  int *p = global = &a;
  __attribute__ ((assume (change (&p))));
  __lfcpa_show (global); /* { dg-points-to "a" } */
  outside ();
  __lfcpa_show (p); /* { dg-points-to "a" } */
}
/* { dg-final { same-assembly } } */
