/* original-table.c: each row of the table of the original LFCPA's extractor functions. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, c;
static int *p, *q, *y, **x, **z;
int main (int argc, char **argv)
{
  p = &b;
  p = &a; /* x = &a */
  __lfcpa_show (p); /* { dg-points-to "a" } */
  q = &b;
  y = &c;
  y = q; /* x = y */
  __lfcpa_show (y); /* { dg-points-to "b" } */
  z = argc ? &p : &q;
  y = *z; /* x = *y */
  __lfcpa_show (y); /* { dg-points-to "a, b" } */
  y = &c;
  *z = y; /* *x = y, where Must(A){x} is empty */
  __lfcpa_show (p); /* { dg-points-to "a, c" } */
  __lfcpa_show (q); /* { dg-points-to "b, c" } */
  x = &p;
  *x = y; /* *x = y, where Must(A){x} = {p} */
  __lfcpa_show (p); /* { dg-points-to "c" } */
  __lfcpa_show (q); /* { dg-points-to "b, c" } */
  return 0;
}
