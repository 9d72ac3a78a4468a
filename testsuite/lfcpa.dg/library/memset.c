/* memset.c: zero bytes are null pointers, and only a known size replaces anything. */
#include <lfcpa/probe.h>
#include <string.h>
struct record { int *before; char name[24]; int *after; };
static int a;
void test (size_t size)
{
  struct record r = { &a, "", &a };
  memset (r.name, 'x', size);
  __lfcpa_show (r.after); /* { dg-points-to "a" } */
  memset (&r, 0, size);
  __lfcpa_show (r.after); /* { dg-points-to "a, null" } */
  memset (&r, 0, sizeof r);
  __lfcpa_show (r.after); /* { dg-points-to "null" } */
}
