/* A call enters only what fits its type. A cast to void *, and dropped arguments, fit. */
/* { dg-options "-fwhole-program" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { int *out; };
void typed (struct job *j)
{
  __lfcpa_show (j); /* { dg-points-to "main::job" } */
}
void shorter (void)
{
  __lfcpa_show (&a); /* { dg-points-to "a" } */
}
void other (double x, int *p)
{
  __lfcpa_show (p); /* { dg-points-to "" } */
}
void *table[] = { typed, shorter, other };
int main (int argc, char **argv)
{
  struct job job;
  ((void (*) (void *, int *)) table[argc]) (&job, &b);
  return 0;
}
