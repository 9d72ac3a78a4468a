/* A resolver runs when the program is loaded, and not at each call. */
#include "use.h"

static int a, b, *chosen = &a;
static int fast(void) { return 0; }

static int (*pick(void))(void) {
  chosen = &b;
  return fast;
}

int operation(void) __attribute__((ifunc("pick")));

int main(void) {
  int *loaded = chosen;
  USE(loaded);
  chosen = &a;
  sink = operation();
  USE(chosen);
  return loaded != &b || chosen != &a;
}
