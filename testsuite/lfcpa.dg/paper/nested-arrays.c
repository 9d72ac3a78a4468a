/* nested-arrays.c: the figure of nested arrays and structures. Indices in names are not scaled.
   */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct s1 { int i; int *h; };
struct s2 { int y; struct s1 g[10]; };
struct s3 { int x; struct s2 f; };
static struct s3 a[20][10];
static int v;
int main (int i, char **argv)
{
  __lfcpa_show (&a[7][3].f.g[5].h); /* { dg-points-to "a.7.3.f.g.5.h" } */
  __lfcpa_show (&a[7][3].f.g[i].h); /* { dg-points-to "a.7.3.f.g.⊥.h" } */
  __lfcpa_show (&a[i][3].f.g[5].h); /* { dg-points-to "a.⊥.3.f.g.5.h" } */
  a[7][3].f.g[5].h = &v;
  __lfcpa_show (a[7][3].f.g[5].h); /* { dg-points-to "v" } */
  __lfcpa_show (a[3][7].f.g[5].h); /* { dg-points-to "null" } */
  return 0;
}
