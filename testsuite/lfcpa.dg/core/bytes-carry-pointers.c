/* bytes-carry-pointers.c: a pointer survives a copy that is made byte by byte. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
void test (void)
{
  int *from = &a, *to;
  for (unsigned i = 0; i < sizeof to; i++)
    ((char *) &to)[i] = ((char *) &from)[i];
  __lfcpa_show (to); /* { dg-points-to-includes "a" } */
}
