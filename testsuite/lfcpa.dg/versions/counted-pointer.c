/* counted_by on a pointer leaves its set alone.  */
/* { dg-require-gcc 16 } */
#include <lfcpa/probe.h>
static int a;
struct span
{
  int count;
  int **items __attribute__ ((counted_by (count)));
};

void test (void)
{
  int *cell = &a;
  struct span span = { 1, &cell };
  __lfcpa_show (span.items[0]); /* { dg-points-to "a" } */
}
