/* accesses.c: an access tells of the pointers that its address was computed from, also in a callee. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
char text[8];
char **slot;
static void touch (char *p) { *p = 1; }
static void pass_on (char *p) { touch (p); }
static void touch_at (char *p, int i) { p[i] = 1; }
static void touch_if (char *p, int i) { if (i) *p = 1; }
static void touch_other (char *p, char *q) { *q = 1; }
int main (int count, char **arguments)
{
  slot = malloc (4 * sizeof *slot);
  slot[count] = count > 1 ? text : NULL;
  char *a = slot[0], *b = slot[1], *c = slot[2], *d = slot[3];
  __lfcpa_show (a); /* { dg-points-to "?, null, text[0]" } */

  touch_if (a, count);
  touch_other (a, text);
  __lfcpa_show (a); /* { dg-points-to "?, null, text[0]" } */
  pass_on (a);
  __lfcpa_show (a); /* { dg-points-to "text[0]" } */

  touch_at (b, count);
  __lfcpa_show (b); /* { dg-points-to "null, text[0]" } */
  c[3] = 1;
  __lfcpa_show (c); /* { dg-points-to "text[0]" } */
  *d++ = 1;
  __lfcpa_show (d); /* { dg-points-to "text[1]" } */
}
