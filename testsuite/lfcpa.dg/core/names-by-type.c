/* names-by-type.c: of the names of one address, the pointer's type picks one, or else the
   outermost is printed. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct inner { int first; };
static struct outer { struct inner in; int last; } s;
void test (void)
{
  struct outer *whole = &s;
  struct inner *part = &s.in;
  int *leaf = &s.in.first;
  void *any = &s.in.first;
  __lfcpa_show (whole); /* { dg-points-to "s" } */
  __lfcpa_show (part); /* { dg-points-to "s.in" } */
  __lfcpa_show (leaf); /* { dg-points-to "s.in.first" } */
  __lfcpa_show (any); /* { dg-points-to "s" } */
}
