/* A constant table gives the offset of the member to append to. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <lfcpa/probe.h>
struct node { struct node *next; };
struct list { struct node *tail; };
struct client { void (*warn) (void); } client;
struct pkg { struct client *owner; struct list libs, flags; } pkg;
static const struct { char key; ptrdiff_t offset; } keys[] = { { 'l', offsetof (struct pkg, libs) }, { 'f', offsetof (struct pkg, flags) } };
void on_warn (void) {} struct node item;
void append (struct list *l, struct node *n) { if (l->tail) l->tail->next = n; l->tail = n; }
int main (int argc, char **argv)
{
  client.warn = on_warn, pkg.owner = &client;
  append ((struct list *) ((char *) &pkg + keys[argc & 1].offset), &item);
  __lfcpa_show (pkg.owner); /* { dg-points-to "client" } */
  __lfcpa_show (client.warn); /* { dg-points-to "on_warn" } */
  client.warn ();
  return 0;
}
