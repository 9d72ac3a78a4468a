/* Casts, punning, container_of, and bit-fields beside pointers. */
/* { dg-options "-fno-strict-aliasing" } */
#include "use.h"
#include <stddef.h>
#include <stdlib.h>

struct list { struct list *next; };
struct item { int *data; char name[3]; struct list link; int *more; };
struct base { int kind; int *first; };
struct derived { int kind; int *first; int *second; };
struct bits { unsigned a : 3; int *p; unsigned b : 20, c : 20; int *q; unsigned long d : 60; };
struct __attribute__((packed)) tight { char tag; int *p; short gap; int *q; };
union pun { int *p; long n; double d; char bytes[8]; struct { int low, high; } halves; };
#define OWNER(p) ((struct item *)((char *)(p) - offsetof(struct item, link)))

static void container(void) {
  struct item local = {FRESH, "a", {0}, FRESH}, *heap = malloc(sizeof *heap);
  *heap = (struct item){FRESH, "b", {&local.link}, FRESH};
  for (struct list *l = &heap->link; l; l = l->next) {
    USE(OWNER(l)->data);
    USE(OWNER(l)->more);
    USE_TEXT(OWNER(l)->name + one);
  }
  USE(*(int **)((char *)heap + (yes ? offsetof(struct item, more) : 0)));
}

static void prefixes(void) {
  struct derived d = {1, FRESH, FRESH};
  struct base *b = (struct base *)&d;
  b->first = FRESH;
  USE(d.first);
  USE(((struct derived *)b)->second);
  USE(((int **)b)[two]);
}

static void unions(void) {
  union pun u, v, w, x;
  u.p = FRESH;
  v.n = u.n;
  USE(v.p);
  u.p = FRESH;
  w.d = u.d;
  USE(w.p);
  u.p = FRESH;
  x.halves.high = u.halves.high;
  x.halves.low = u.halves.low;
  USE(x.p);
  x.bytes[0] = x.bytes[0];
  USE(x.p);
}

static void bit_fields(struct bits *s) {
  s->p = FRESH;
  s->q = FRESH;
  s->a = 1, s->b = 2, s->c = 3, s->d = (unsigned long)FRESH;
  if (s->b == 2 && s->c == 3)
    USE(s->p), USE(s->q), USE((int *)(unsigned long)s->d);
}

static void packed(void) {
  struct tight t = {1, FRESH, 2, FRESH}, many[3], *p = &many[one];
  *p = t;
  p->gap = 7;
  p->tag = 1;
  USE(many[1].p);
  USE(p->q);
  char raw[32];
  *(int **)(raw + 3) = FRESH;
  *(int **)(raw + 11) = FRESH;
  USE(*(int **)(raw + 3));
  USE(*(int **)(raw + 10 + one));
}

int main(void) {
  struct bits s;
  container(), prefixes(), unions(), bit_fields(&s), packed();
}
