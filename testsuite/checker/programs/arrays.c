/* Flexible and variable-length arrays, walks across rows, compound literals and initialisers. */
#include "use.h"
#include <alloca.h>
#include <stdlib.h>

int a, b, c, d, numbers[6];
struct flexible { int count; int *items[]; };
struct old_style { int count; int *items[1]; };
struct row { int *cells[2]; int *last; };
static struct flexible filled = {3, {&a, &b, &c}};
static int *ranged[40] = {[3 ... 30] = &a, [7] = &b, [39] = numbers + 5};
static struct row rows[3] = {[1].cells[1] = &c, [2] = {{&a, &b}, &d}};
static int **literal = (int *[]){&d, &numbers[2]};
static const char *const words[] = {"one", "two" + 1, &"three"[4]};

static void open_ended(void) {
  struct flexible *f = malloc(sizeof *f + 5 * sizeof(int *));
  struct old_style *o = malloc(sizeof *o + 5 * sizeof(int *));
  f->items[4] = FRESH;
  o->items[two + 1] = FRESH;
  o->items[0] = FRESH;
  USE(f->items[two * 2]);
  USE(o->items[3]);
  USE(filled.items[two]);
}

static void variable(int n) {
  int *previous = FRESH;
  for (int round = 0; round < 3; round++) {
    int *grid[n][n + round];
    struct { int *head[n]; int *tail; } record, copy;
    grid[1][1] = previous;
    grid[0][1] = FRESH;
    record.head[1] = grid[one][one];
    record.tail = FRESH;
    copy = record;
    USE(copy.head[one]), USE(copy.tail);
    previous = grid[0][1];
  }
  int **blocks[2];
  for (int i = 0; i < 2; i++) {
    blocks[i] = alloca(sizeof(int *));
    *blocks[i] = &a;
    if (i)
      *blocks[i] = &b;
  }
  USE(*blocks[0]);
}

static void across_rows(void) {
  int *grid[3][2] = {{FRESH, FRESH}, {FRESH, FRESH}, {FRESH, FRESH}};
  for (int **p = &grid[0][0]; p != &grid[0][0] + 6; p++)
    USE(*p);
  for (int **p = &grid[2][1] + 1; p != grid[0];)
    USE(*--p);
  int **flat = grid[0];
  flat[two * 2] = FRESH;
  USE(grid[2][0]);
  int *(*row)[2] = grid + one;
  USE(row[-1][one]), USE(row[one][0]);
  struct row r[2] = {{{FRESH, FRESH}, FRESH}, {{FRESH, FRESH}, FRESH}};
  for (int i = 0; i < 6; i++)
    USE(((int **)r)[i]);
}

int main(void) {
  open_ended(), variable(two), across_rows();
  USE(ranged[7]), USE(ranged[30]), USE(ranged[38 + one]), USE(ranged[5 + two]);
  USE(rows[one].cells[one]), USE(rows[two].last), USE(literal[one]);
  for (int i = 0; i < 3; i++)
    USE_TEXT(words[i]);
  struct row *r = &(struct row){.last = &(int){4}, .cells[1] = FRESH};
  USE(r->last), USE(r->cells[1]);
}
