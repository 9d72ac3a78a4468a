/* An index takes a pointer in a firm object only to the places of its element type. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b, c;
struct buffer { int *base; long size; };
struct request { long id; int *owner; struct buffer first, second; void *data; int *extra; } r;
int main (int argc, char **argv)
{
  r.owner = r.extra = &c, r.first.base = &a, r.second.base = &b;
  struct buffer *p = &r.first + argc;
  __lfcpa_show (p->base); /* { dg-points-to "a, b" } */
  __lfcpa_show (p[-1].base); /* { dg-points-to "a, b" } */
  /* A pointer that a `void *` brought along by mistake does not move. */
  r.data = &r.extra;
  struct request **stray = r.data;
  stray += argc;
  __lfcpa_show (stray); /* { dg-points-to "r.extra" } */
  return 0;
}
