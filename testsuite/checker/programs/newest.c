/* Blocks that seem to be the newest of their site, where the site has run again since. */
#include "use.h"
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define HIDE(p) ({ __auto_type hidden = (p); __asm__("" : "+r"(hidden)); hidden; })
struct node { int *data, *spare; struct node *next; };
static struct node *looped, *entered, *thrown, *sorted;
static jmp_buf back;
static int depth;

static void set(struct node *n, int *data) { n->data = data; }
static void use_all(struct node *n) { for (; n; n = n->next) USE(n->data); }

static void in_a_loop(void) {
  struct node *first = 0, *before = 0;
  for (int i = 0; i < 2 * two; i++) {
    struct node *n = malloc(sizeof *n);
    set(n, FRESH);
    if (before) USE(before->data), set(before, FRESH), USE(before->data);
    USE(n->data);
    set(n, FRESH);
    n->next = looped;
    looped = n;
    if (i == two) set(looped, FRESH);
    USE(n->data);
    first = first ? first : n;
    before = n;
  }
  set(first, FRESH);
  USE(before->data);
  use_all(looped);
}

static struct node *in_a_recursion(int levels) {
  struct node *n = calloc(1, sizeof *n);
  n->data = FRESH;
  if (levels) n->next = in_a_recursion(levels - 1);
  USE(n->data);
  if (levels == one) n->data = FRESH;
  if (n->next) USE(n->next->data);
  return n;
}

static void through_outside(void) {
  struct node *n = malloc(sizeof *n);
  n->data = FRESH;
  n->next = entered;
  entered = n;
  if (n->next) n->next->data = FRESH;
  if (depth++ < two) HIDE(&through_outside)();
  USE(n->data);
  n->data = FRESH;
  use_all(entered);
}

static int compare(const void *a, const void *b) {
  struct node *n = malloc(sizeof *n);
  n->data = FRESH;
  n->next = sorted;
  sorted = n;
  if (n->next) USE(n->next->data), n->next->data = FRESH;
  return *(const int *)a - *(const int *)b;
}

static void leave(void) { longjmp(back, 1); }
static void after_a_jump(void) {
  for (volatile int i = 0; i < two; i++) {
    struct node *n = malloc(sizeof *n);
    n->data = FRESH;
    n->next = thrown;
    thrown = n;
    if (!setjmp(back)) {
      if (i == one) n->data = FRESH;
      leave();
    }
    use_all(thrown);
  }
}

static void grown(void) {
  int **vector = 0;
  for (int i = 0; i < 2 * two; i++) {
    int **larger = realloc(vector, (i + 2) * sizeof *vector);
    if (i) USE(larger[0]), USE(larger[1]);
    larger[0] = FRESH;
    if (i != one) larger[1] = FRESH;
    vector = larger;
  }
  USE(vector[1]);
}

static void copied_and_moved(void) {
  struct node *before = 0;
  for (int i = 0; i < 2 * two; i++) {
    struct node *n = malloc(sizeof *n);
    n->data = n->spare = FRESH;
    if (before) {
      uintptr_t both = (uintptr_t)n ^ (uintptr_t)before;
      USE(((struct node *)(both ^ (uintptr_t)n))->data);
      USE(((struct node *)((char *)n + ((char *)before - (char *)n)))->data);
      if (i == two) memcpy(n, before, sizeof *n);
    }
    USE(n->spare);
    n->data = FRESH;
    n->spare = FRESH;
    before = n;
  }
}

int main(void) {
  int numbers[] = {3, 1, 2, 0};
  in_a_loop();
  use_all(in_a_recursion(two));
  through_outside();
  qsort(numbers, 4, sizeof *numbers, compare);
  use_all(sorted);
  after_a_jump();
  grown();
  copied_and_moved();
}
