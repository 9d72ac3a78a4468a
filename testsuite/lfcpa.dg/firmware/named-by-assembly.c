/* named-by-assembly.c: assembly reaches the operands that it names, not those like a mnemonic. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, *hooked = &a, *call = &a, *rax = &a;
void hook (void) { hooked = &b; }
int main (void)
{
  void (*keep) (void) = hook;
  __asm__ volatile ("again: call hook; push %rax; pop %rax");
  __lfcpa_show (hooked); /* { dg-points-to "a, b" } */
  __lfcpa_show (call);   /* { dg-points-to "a" } */
  __lfcpa_show (rax);    /* { dg-points-to "a" } */
  return keep == 0;
}
