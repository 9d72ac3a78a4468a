/* Assembly outside any function can reach the static symbols in its operands.  */
/* { dg-require-gcc 15 } */
#include <lfcpa/probe.h>
static int a, *named, *unnamed;
static void callee (int *p)
{
  __lfcpa_show (p); /* { dg-points-to-includes "unknown" } */
}
asm (".pushsection .data; .quad %cc0, %cc1; .popsection" : : "-s" (&named), "-s" (callee));
void outside (void);

void test (void)
{
  named = unnamed = &a;
  callee (&a);
  outside ();
  __lfcpa_show (named);   /* { dg-points-to-includes "unknown" } */
  __lfcpa_show (unnamed); /* { dg-points-to "a" } */
}
