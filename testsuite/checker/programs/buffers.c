/* Runs of bytes that start in an array of plain data and go on over pointers. */
/* { dg-options "-fno-strict-aliasing" } */
#include "use.h"
#include <stdlib.h>
#include <string.h>

struct named { char name[8]; int *p; };
struct outer { int *before; struct named inner[2]; int *after; };
struct marked { int *before; char begin[0]; int *p; char end[0]; };
struct packet { int length; char data[4]; };
struct trailer { int *first; short kind[2]; int *p; };
union view { char raw[4]; struct named whole; };

#define COPY(to, from, size) for (size_t i = 0; i < (size); i++) ((char *)(to))[i] = ((char *)(from))[i]
#define WALK(type, to, from, size) \
  for (type *t = (type *)(to), *f = (type *)(from), *e = f + (size) / sizeof(type); f != e;) *t++ = *f++
#define BACK(to, from, size) \
  for (char *t = (char *)(to) + (size), *f = (char *)(from) + (size); f != (char *)(from);) *--t = *--f

static void whole_objects(void) {
  struct named a = {"a", FRESH}, b, c, d, e, f, *h = malloc(sizeof *h), *k = malloc(sizeof *k);
  COPY(&b, &a, sizeof a);
  WALK(char, &c, &a, sizeof a);
  WALK(int, &d, &a, sizeof a);
  BACK(&e, &a, sizeof a);
  memcpy(&f, &a, sizeof a * one);
  COPY(h, &a, sizeof a);
  memmove(k, &a, sizeof a * one);
  USE(b.p);
  USE(c.p);
  USE(d.p);
  USE(e.p);
  USE(f.p);
  USE(h->p);
  USE(k->p);
}

static void members(void) {
  struct outer a = {FRESH, {{"a", FRESH}, {"b", FRESH}}, FRESH}, b, c, d;
  COPY(&b.inner[1], &a.inner[one], sizeof(struct named));
  memcpy(c.inner, a.inner, sizeof a.inner * one);
  WALK(char, d.inner, a.inner, sizeof a.inner);
  USE(b.inner[1].p);
  USE(c.inner[1].p);
  USE(d.inner[0].p);
  struct marked m = {FRESH, .p = FRESH}, n;
  memcpy(n.begin, m.begin, (m.end - m.begin) * one);
  USE(n.p);
  union view u = {.whole = {"u", FRESH}}, v;
  COPY(&v, &u, sizeof u);
  USE(v.whole.p);
}

static void tails(void) {
  struct named a = {"a", FRESH}, b;
  struct packet *packet = malloc(sizeof *packet + sizeof a);
  memcpy(packet->data, &a, sizeof a * one);
  COPY(&b, packet->data, sizeof b);
  USE(b.p);
  struct trailer s = {FRESH, {1, 2}, FRESH}, t, u, v;
  size_t skipped = __builtin_offsetof(struct trailer, kind) * one;
  memcpy((char *)&t + skipped, (char *)&s + skipped, sizeof s - skipped);
  USE(t.p);
  memcpy(&u.kind, &s.kind, sizeof s - __builtin_offsetof(struct trailer, kind));
  USE(u.p);
  memcpy(&v.kind, &s.kind, sizeof s - skipped);
  USE(v.p);
}

/* One block holds a header and then objects of other types. */
static void arena(void) {
  struct named *header = malloc(256);
  struct trailer *first = (struct trailer *)(header + 1), copy;
  first->first = FRESH, first->p = FRESH;
  COPY(&copy, first, sizeof copy);
  USE(copy.first);
  USE(copy.p);
}

int main(void) { whole_objects(), members(), tails(), arena(); }
