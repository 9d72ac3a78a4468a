/* context-indirect.c: an indirect call is resolved in each context. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b;
static int *get_a (void) { return &a; }
static int *get_b (void) { return &b; }
static int *(*hook) (void);
static int *run (void) { return hook (); }
void test (int i)
{
  hook = get_a;
  __lfcpa_show (run ()); /* { dg-points-to "a" } */
  hook = get_b;
  __lfcpa_show (run ()); /* { dg-points-to "b" } */
  hook = i ? get_a : get_b;
  __lfcpa_show (run ()); /* { dg-points-to "a, b" } */
}
