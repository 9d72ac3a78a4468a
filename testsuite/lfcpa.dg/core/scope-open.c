/* scope-open.c: outside code may call what a unit exports, and write its exported variables. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
int *g;
void outside (void);
void look (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a, unknown" } */
}
int main (void)
{
  look (&a);
  g = 0;
  __lfcpa_show (g); /* { dg-points-to "null" } */
  outside ();
  __lfcpa_show (g); /* { dg-points-to-includes "unknown" } */
  return 0;
}
