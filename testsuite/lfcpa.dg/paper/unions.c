/* unions.c: the figure of unions. All within a union has the union's name, and is never killed.
   */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static union {
  struct { int *g; } f[30];
  int *h[20];
} a, b, *c[10];
static int v, w;
int main (void)
{
  c[4] = &a;
  c[5] = &b;

  __lfcpa_show (&a.f[0].g); /* { dg-points-to "a" } */
  __lfcpa_show (&a.h[1]); /* { dg-points-to "a" } */
  __lfcpa_show (&c[4]->f[2].g); /* { dg-points-to "a" } */
  __lfcpa_show (&c[4]->h[3]); /* { dg-points-to "a" } */

  __lfcpa_show (&b.f[6].g); /* { dg-points-to "b" } */
  __lfcpa_show (&b.h[7]); /* { dg-points-to "b" } */
  __lfcpa_show (&c[5]->f[8].g); /* { dg-points-to "b" } */
  __lfcpa_show (&c[5]->h[9]); /* { dg-points-to "b" } */

  a.h[1] = &v;
  a.h[1] = &w;
  __lfcpa_show (c[4]->f[2].g); /* { dg-points-to "null, v, w" } */
  __lfcpa_show (b.h[1]); /* { dg-points-to "null" } */
  return 0;
}
