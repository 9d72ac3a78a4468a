/* Structs by value, varargs, and calls through the wrong type or with too few arguments. */
#include "use.h"
#include <stdarg.h>

struct small { int *p, *q; };
struct mixed { double d; int *p; };
struct large { int *cells[40]; struct small inner; };
union either { int *p; struct small s; };

static struct small flip(struct small s) { return (struct small){s.q, s.p}; }
static struct mixed wrap(int *p) { return (struct mixed){1, p}; }
static union either same(union either e) { return e; }
static struct large change(struct large l) {
  int **cell = &l.cells[20];
  *cell = FRESH;
  l.inner = flip(l.inner);
  return l;
}

static int *second_of(va_list list) {
  va_list copy;
  va_copy(copy, list);
  va_arg(copy, int *);
  int *p = va_arg(copy, int *);
  va_end(copy);
  return p;
}

static void variadic(int **out, ...) {
  va_list list;
  va_start(list, out);
  *out = second_of(list);
  USE(va_arg(list, int *)), USE(va_arg(list, int *));
  sink = va_arg(list, double);
  USE(va_arg(list, struct small).q);
  USE(va_arg(list, struct large).cells[3]);
  *va_arg(list, int **) = FRESH;
  va_end(list);
}

static int *first(int *p, int *unused) { return p; }
static long as_number(long n) { return n; }
static int *as_two(int *p, int *q) { return q; }
static int *old_style(p, q) int *p, *q; { return q; }

/* Its locals exist several times, so no store to them replaces a value. */
static void recursive(int **outer, int depth) {
  int *local = FRESH;
  if (depth)
    recursive(&local, depth - 1);
  else
    local = FRESH, *outer = yes ? *outer : FRESH;
  USE(local), USE(*outer);
}

int main(void) {
  struct small s = {FRESH, FRESH};
  s = flip(s);
  USE(s.p), USE(wrap(FRESH).p), USE(same((union either){.s = {FRESH, FRESH}}).s.q);
  struct large l = {{[3] = FRESH, [20] = FRESH}, {FRESH, FRESH}}, m, *to = &m, *from = &l;
  *to = change(*from);
  USE(l.cells[20]), USE(m.cells[20]), USE(m.cells[3]), USE(m.inner.p);
  int *out, *written;
  variadic(&out, FRESH, FRESH, 2.0, (struct small){FRESH, FRESH}, l, &written);
  USE(out), USE(written);
  void *volatile code = first;
  USE(((int *(*)(int *))code)(FRESH));
  USE(((int *(*)(int *, int *, int *))code)(FRESH, FRESH, FRESH));
  code = as_number;
  USE(((int *(*)(int *))code)(FRESH));
  code = as_two;
  USE(((int *(*)(struct small))code)((struct small){FRESH, FRESH}));
  USE(old_style(FRESH, FRESH));
  out = FRESH;
  recursive(&out, 3);
}
