/* compile-only.c: a unit that is compiled for the link is not solved alone. */
/* { dg-options "-flto -fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-dump" } */
#include <lfcpa/probe.h>
void test (int *p) { __lfcpa_show (p); }
/* { dg-final { scan-output-not "lfcpa:" } } */
/* { dg-final { output-exists-not "*i.lfcpa" } } */
