/* clashes.c: a line or a column is added only where two things would share a name. */
#include <lfcpa/probe.h>
#include <stdlib.h>
static void *wrapper (size_t size) { return malloc (size); }
void test (int c)
{
  int x, y, *p = &x;
  void *two = c ? malloc (1) : malloc (2);
  void *one = wrapper (1);
  if (c)
    {
      int x, y;
      p = &x;
    }
  __lfcpa_show (p);   /* { dg-points-to "test::x@clashes.c:12, test::x@clashes.c:7" } */
  __lfcpa_show (&y);  /* { dg-points-to "test::y" } */
  __lfcpa_show (two); /* { dg-points-to "heap@clashes.c:8:19, heap@clashes.c:8:32" } */
  __lfcpa_show (one); /* { dg-points-to "heap@clashes.c:9" } */
}
