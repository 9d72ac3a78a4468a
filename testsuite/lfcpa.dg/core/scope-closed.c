/* scope-closed.c: in a whole program, only what comes from outside is `unknown`. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int a, *g;
int *outside (void);
void look (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a" } */
}
int main (int argc, char **argv)
{
  look (&a);
  g = &a;
  __lfcpa_show (outside ()); /* { dg-points-to "unknown" } */
  __lfcpa_show (g); /* { dg-points-to "a" } */
  __lfcpa_show (argv); /* { dg-points-to "<argv>" } */
  return 0;
}
