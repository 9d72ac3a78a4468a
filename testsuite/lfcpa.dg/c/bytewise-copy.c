/* bytewise-copy.c: a pointer copied a byte, or a half, at a time arrives. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
int main (void)
{
  int *from = &a, *to = 0;
  for (unsigned i = 0; i < sizeof from; i++)
    ((char *) &to)[i] = ((char *) &from)[i];
  __lfcpa_show (to); /* { dg-points-to-includes "a" } */
  unsigned long whole = (unsigned long) &b;
  unsigned low = whole, high = whole >> 16 >> 16;
  int *joined = (int *) ((unsigned long) high << 16 << 16 | low);
  __lfcpa_show (joined); /* { dg-points-to-includes "b" } */
}
/* { dg-final { same-assembly } } */
