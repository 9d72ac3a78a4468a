/* with-stats.c: beside an option that needs the answers, the unit is both embedded and solved. */
/* { dg-additional-options "-fplugin-arg-liblfcpa-embed -fplugin-arg-liblfcpa-stats" } */
#include <lfcpa/probe.h>
int a;
void test (void)
{
  __lfcpa_show (&a); /* { dg-points-to "a" } */
}
/* { dg-final { scan-assembler-times -text ".pushsection .lfcpa," 1 } } */
/* { dg-final { scan-stats functions=1 } } */
