/* input-pointer.c: input read into a cell that is declared as a pointer is `unknown`. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdio.h>
static int a;
void test (FILE *in)
{
  struct { long n; int *p; } record = { 0, &a };
  fread (&record, sizeof record, 1, in);
  __lfcpa_show (record.p); /* { dg-points-to "a, unknown" } */
}
