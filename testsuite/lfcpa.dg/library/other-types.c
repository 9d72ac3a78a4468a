/* other-types.c: strict C leaves these names to the program, and the types say whose they are. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-additional-options "-std=c99 -fwhole-program" } */
#include <lfcpa/probe.h>
struct node { struct node *next; };
int connect (struct node *from, struct node *to, int weight);
int link (struct node *from, struct node *to);
int stat (const char *name, struct node *into);
void bind (int port, struct node *to, int flags);
int unlink (const char *path);
static struct node end;
int main (void)
{
  struct node a = { &end }, b = { &end }, c = { &end }, d = { &end };
  struct { char path[8]; struct node *next; } e = { "x", &end };
  connect (&a, 0, 1);
  link (&b, 0);
  stat ("", &c);
  bind (1, &d, 0);
  unlink (e.path);
  __lfcpa_show (a.next); /* { dg-points-to "end, unknown" } */
  __lfcpa_show (b.next); /* { dg-points-to "end, unknown" } */
  __lfcpa_show (c.next); /* { dg-points-to "end, unknown" } */
  __lfcpa_show (d.next); /* { dg-points-to "end, unknown" } */
  __lfcpa_show (e.next); /* { dg-points-to "end" } */
}
