/* A copy between two members of one pointer type is found by a load of the other member. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <string.h>
#include <lfcpa/probe.h>
int a, b;
struct pair { int key; int *p, *q; } pair = { 0, &a, &b };
int main (int argc, char **argv)
{
  memmove (&pair.p, &pair.q, sizeof (int *) * argc);
  __lfcpa_show (pair.p); /* { dg-points-to-includes "a, b" } */
  return 0;
}
