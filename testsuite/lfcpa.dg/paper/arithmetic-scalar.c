/* arithmetic-scalar.c: the lower half of the figure of pointer arithmetic. A load through T
   gives T, as the figure has it, and not just what T's members hold. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-additional-options "-Wno-stringop-overread" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int ***a, **b;
static int *c, *d;
void test (void)
{
  a = &b;
  b = &c;
  __lfcpa_show (a); /* { dg-points-to "b" } */
  __lfcpa_show (b); /* { dg-points-to "c" } */

  __lfcpa_show (&*(*a + 5)); /* { dg-points-to "T" } */
  __lfcpa_show (&*(b + 5)); /* { dg-points-to "T" } */
  __lfcpa_show (&*(&c + 5)); /* { dg-points-to "T" } */

  __lfcpa_show (*(*a + 5)); /* { dg-points-to "T" } */
  __lfcpa_show (*(b + 5)); /* { dg-points-to "T" } */
  __lfcpa_show (*(&c + 5)); /* { dg-points-to "T" } */
}
