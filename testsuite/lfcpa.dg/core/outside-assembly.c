/* outside-assembly.c: inline assembly is outside code. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
void test (void)
{
  int *x = 0, *out;
  __asm__ ("" : "=r" (out) : "r" (&x), "r" (&a) : "memory");
  __lfcpa_alias (out, &a); /* { dg-alias may } */
  __lfcpa_alias (x, &a); /* { dg-alias may } */
}
