/* A call that gets to the library may change errno, and a pointer may come back as text. */
/* { dg-do run } */
/* { dg-variants "-O2" "-O3 -fwhole-program" "-O2 -fipa-pta" } */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART long parse (const char *text) { return strtol (text, 0, 10); }
static APART int *through_text (int *p)
{
  char text[32];
  void *back = &b;
  snprintf (text, sizeof text, "%p", (void *) p);
  sscanf (text, "%p", &back);
  return back;
}
int main (void)
{
  errno = 0;
  parse ("999999999999999999999999");
  if (errno != ERANGE)
    return 1;
  int *p = through_text (&a);
  a = 1;
  *p = 2;
  return a != 2;
}
