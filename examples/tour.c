/* What flow, context and field sensitivity each buy. Every probe prints one note. */
#include <lfcpa/probe.h>
#include <stdlib.h>

struct node {
  int *value;
  struct node *next;
};

static int a, b;

static void set(int **where, int *what) { *where = what; }

int main(void) {
  int *p, *q;

  /* Contexts: the two calls of set do not mix. */
  set(&p, &a);
  set(&q, &b);
  __lfcpa_show(p);
  __lfcpa_alias(p, q);

  /* Flow: a store with one target replaces the old value. */
  set(&p, &b);
  __lfcpa_show(p);
  __lfcpa_alias(p, q);

  /* Fields: a heap object is named after its line, and its members are kept apart. */
  struct node last = {&a, NULL};
  struct node *first = calloc(1, sizeof *first);
  if (!first)
    return 1;
  first->value = q;
  first->next = &last;
  __lfcpa_show(first);
  __lfcpa_show(first->next->value);

  free(first);
  return 0;
}
