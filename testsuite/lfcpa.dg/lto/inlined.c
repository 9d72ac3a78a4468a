/* inlined.c: a probe that GCC has copied gives one note, and locals keep their names. */
/* { dg-do link } */
/* { dg-variants "-O0 -flto" "-O2 -flto" } */
#include <lfcpa/probe.h>
int a, b;
static inline __attribute__ ((always_inline)) void look (int *p)
{
  int local;
  __lfcpa_show (p); /* { dg-points-to "a, b" } */
  __lfcpa_show (&local); /* { dg-points-to "look::local" } */
}
int main (void)
{
  look (&a);
  look (&b);
}
/* { dg-final { scan-output-times "note: lfcpa" 2 } } */
/* { dg-final { same-assembly } } */
