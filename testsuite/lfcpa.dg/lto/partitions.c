/* partitions.c: the notes come once however the program is partitioned. */
/* { dg-do link } */
/* { dg-variants "-flto-partition=max" "-flto-partition=one" "-flto-partition=none" "-ffat-lto-objects" } */
/* { dg-options "-O2 -flto=2 -fplugin-arg-liblfcpa-stats" } */
/* { dg-additional-sources "inputs/cells.c" } */
#include <lfcpa/probe.h>
int a;
int *identity (int *);
int main (void)
{
  __lfcpa_show (identity (&a)); /* { dg-points-to "a" } */
}
/* { dg-final { scan-output-times "note: lfcpa" 1 } } */
/* { dg-final { scan-stats functions=2 } } */
/* { dg-final { same-assembly } } */
