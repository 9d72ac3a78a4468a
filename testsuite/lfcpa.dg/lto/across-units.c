/* across-units.c: the link sees all units, and all output comes from it, once. */
/* { dg-do link } */
/* { dg-variants "-O0 -flto" "-O2 -flto" } */
/* { dg-options "-fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-dump -fplugin-arg-liblfcpa-json" } */
#include <lfcpa/probe.h>
/* { dg-additional-sources "inputs/cells.c" } */
int a, b;
extern int *shared;
int *identity (int *);
void set (int **, int *);
int main (void)
{
  __lfcpa_show (shared); /* { dg-points-to "hidden" } */
  __lfcpa_show (identity (&a)); /* { dg-points-to "a" } */
  set (&shared, identity (&b));
  __lfcpa_show (shared); /* { dg-points-to "b" } */
}
/* { dg-final { scan-output-times "note: lfcpa" 3 } } */
/* { dg-final { scan-stats functions=3 unknown=0 } } */
/* { dg-final { output-exists "*i.lfcpa" } } */
/* { dg-final { output-exists "*.lfcpa.json" } } */
/* { dg-final { same-assembly } } */
