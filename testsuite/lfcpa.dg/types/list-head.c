/* The head of a circular list is taken for an element, which ruins the struct around it. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <lfcpa/probe.h>
struct link { struct link *next, *prev; };
struct handle { void (*cb) (void); struct loop *loop; struct link all, ready; } h;
struct loop { int *data; void (*hook) (void); long active; struct link ready, all; } loop;
int state; void on_event (void) {} void on_hook (void) {}
void init (struct link *l) { l->next = l->prev = l; }
void append (struct link *l, struct link *n) { n->next = l, n->prev = l->prev, n->prev->next = n, l->prev = n; }
#define OWNER(p, m) ((struct handle *) ((char *) (p) - offsetof (struct handle, m)))
int main (void)
{
  loop.data = &state, loop.hook = on_hook, h.cb = on_event, h.loop = &loop;
  init (&loop.all), init (&loop.ready);
  append (&loop.all, &h.all);
  for (struct link *l = loop.all.next; l != &loop.all; l = l->next)
    {
      struct handle *x = OWNER (l, all);
      x->loop->active++;
      append (&loop.ready, &x->ready);
    }
  for (struct link *l = loop.ready.next; l != &loop.ready; l = l->next)
    {
      struct handle *x = OWNER (l, ready);
      __lfcpa_show (x->cb); /* { dg-points-to "on_event" } */
      x->cb ();
      x->loop->active--;
    }
  __lfcpa_show (loop.data); /* { dg-points-to "state" } */
  __lfcpa_show (loop.hook); /* { dg-points-to "on_hook" } */
  loop.hook ();
  return 0;
}
