/* Builtins that came after GCC 11 are no calls to outside code.  */
/* { dg-require-gcc 12 } */
/* { dg-options "-ftrivial-auto-var-init=pattern" } */
#include <lfcpa/probe.h>
static int a;
int *visible;

unsigned long test (unsigned long n)
{
  int *unset, *p = &a;
  visible = &a;
  n += __builtin_dynamic_object_size (&p, 0);
#if __GNUC__ >= 14
  unsigned long carry;
  n = __builtin_addcl (n, (unsigned long) __builtin_stack_address (), 1, &carry);
#endif
#if __GNUC__ >= 16
  __builtin_observable_checkpoint ();
#endif
  __lfcpa_show (visible); /* { dg-points-to "a" } */
  __lfcpa_show (p);       /* { dg-points-to "a" } */
  __lfcpa_show (unset);   /* { dg-points-to "?" } */
  return n;
}
