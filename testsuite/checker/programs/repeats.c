/* Loads that seem to repeat a store or a tested load, where something in between has changed it. */
#include "use.h"
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

struct node { long count; int *data; char *name; union { int *cell; uintptr_t bits; } either; };
static struct node *all[2];
static jmp_buf back;

static struct node *make(int *data) {
  struct node *n = calloc(1, sizeof *n);
  n->data = data;
  return all[0] = all[1] = n;
}
static struct node *make_two(int *data) {
  struct node *first = make(FRESH);
  make(data);
  return yes ? first : all[0];
}
static void set(struct node *n, int *data) { n->data = data; }
static void set_then_other(struct node *n, int *data) { set(n, data); set(all[one], FRESH); }
static void set_if(struct node *n, int *data, int really) { if (really) n->data = data; }
static void set_next(struct node *n, int *data) { n->data = data; data = FRESH; n->data = data; }
static void set_down(struct node *n, int *data, int depth) {
  n->data = data;
  if (depth) set_down(n, FRESH, depth - 1);
}
static void set_and_leave(struct node *n) { n->data = FRESH; longjmp(back, 1); }
static long count_of(struct node *n) { if (no) set_and_leave(n); return n->count; }
static void touch_if(int *p, int really) { if (really) USE(p); }

static void setters(struct node *n) {
  set(n, FRESH);
  USE(n->data);
  set_then_other(n, FRESH);
  USE(n->data);
  set_if(n, FRESH, no);
  USE(n->data);
  set_next(n, FRESH);
  USE(n->data);
  set_down(n, FRESH, two);
  USE(n->data);
  if (yes) set(n, FRESH); else set(n, FRESH);
  USE(n->data);
  USE(make_two(FRESH)->data);
}

static void other_members(struct node *n, struct node *same) {
  n->data = FRESH;
  same->count += count_of(same);
  same->name = "same";
  USE(n->data);
  *(void **)&same->data = FRESH;
  USE(n->data);
  int *copied = FRESH;
  memcpy(&same->data, &copied, sizeof copied);
  USE(n->data);
  n->either.cell = FRESH;
  same->either.bits = (uintptr_t)FRESH;
  USE(n->either.cell);
}

static void after_a_jump(struct node *n) {
  n->data = FRESH;
  if (!setjmp(back)) set_and_leave(n);
  USE(n->data);
}

static void still_null(struct node *n) {
  n->data = no ? FRESH : NULL;
  int *p = n->data;
  touch_if(p, no);
  all[0]->data = p;
  if (all[1]->data) abort();
}

int main(void) {
  for (int turn = 0; turn < two; turn++) {
    setters(make(FRESH));
    make(FRESH);
    other_members(all[0], all[one]);
    after_a_jump(all[one]);
    still_null(all[one]);
  }
  return 0;
}
