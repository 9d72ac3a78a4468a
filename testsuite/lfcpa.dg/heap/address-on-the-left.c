/* A test whose left side is an address that has just been loaded back from memory. */
#include <lfcpa/probe.h>
int b;
static int *kept;
void test (int n)
{
  int a;
  int *other = n ? &a : &b, **where = &kept;
  *where = &a;
  int *again = *where;
  if (&a == other)
    __lfcpa_show (other); /* { dg-points-to "test::a" } */
  __lfcpa_show (kept); /* { dg-points-to "test::a" } */
  __lfcpa_show (again); /* { dg-points-to "test::a" } */
}
