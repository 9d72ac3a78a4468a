/* widen-memory.c: a pointer that moves on by way of memory widens too. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=0" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int row[1000000], *cursor;
static void advance (void) { cursor++; }
void test (int n)
{
  cursor = row;
  while (n--)
    advance ();
  __lfcpa_show (cursor); /* { dg-points-to "row[*]" } */
}
