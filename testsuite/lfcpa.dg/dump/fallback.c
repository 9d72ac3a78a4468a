/* fallback.c: the dump and the statistics say where precision was given up; a note keeps its form. */
/* { dg-options "-fplugin-arg-liblfcpa-dump=details -fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-budget=1" } */
#include <lfcpa/probe.h>
static int a, b, *g;
int test (void)
{
  g = &a;
  g = &b;
  __lfcpa_show (g); /* { dg-points-to "a, b, null" } */
  return *g;
}
/* { dg-final { scan-dump {^;; Function test [^\n]*\n;; approximated by a fallback: } } } */
/* { dg-final { scan-dump {uses +g -> \{a, b, null\} \(approximated\)$} } } */
/* { dg-final { scan-stats functions=1 exact=0 fallback_pre=1 approximated=1 larger=0 } } */
