/* A test whose left side is an address that has just been loaded back from memory. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int main (void)
{
  int a, *kept, **where = &kept;
  *where = &a;
  if (&a == *where)
    __lfcpa_show (kept); /* { dg-points-to "main::a" } */
  return 0;
}
