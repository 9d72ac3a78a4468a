/* setjmp and longjmp, computed goto, nested functions and inline assembly. */
#include "use.h"
#include <setjmp.h>
#include <stdlib.h>

static jmp_buf outer;
static int *global;

static void leave(int depth, jmp_buf *where) {
  int local;
  global = &local;
  if (depth)
    leave(depth - 1, where);
  USE(global);
  global = FRESH;
  if (yes)
    longjmp(*where, 1);
  global = FRESH;
}

static int compare_and_leave(const void *a, const void *b) {
  global = FRESH;
  longjmp(outer, 1);
}

static void jumps(void) {
  int *volatile local = FRESH;
  volatile int rounds = 0;
  global = FRESH;
  setjmp(outer);
  USE(global), USE(local);
  local = FRESH;
  if (rounds++ == 0)
    leave(2, &outer);
  if (rounds == 2)
    qsort((int[]){1, 2}, 2, sizeof(int), compare_and_leave);
  local = global = 0;
}

static void *buffer[5];
__attribute__((noinline)) static void builtin_leave(void) {
  global = FRESH;
  __builtin_longjmp(buffer, 1);
}
static void builtin_jumps(void) {
  if (__builtin_setjmp(buffer))
    USE(global);
  else
    builtin_leave();
}

static void interpret(const char *code) {
  static void *const steps[] = {&&set, &&reset, &&use, &&end};
  int *p = FRESH;
  goto *steps[*code++ - '0'];
set:
  p = FRESH;
  goto *steps[*code++ - '0'];
reset:
  global = p, p = FRESH;
  goto *steps[*code++ - '0'];
use:
  USE(p), USE(global);
  goto *steps[*code++ - '0'];
end:;
}

static void apply(void (*f)(int *), int *p) { f(p); }
static void nested(void) {
  __label__ out;
  int *captured = FRESH;
  void set(int *p) { USE(captured); captured = p; }
  void escape(int *p) { captured = p; goto out; }
  int compare(const void *a, const void *b) { USE(captured); captured = FRESH; return 0; }
  set(FRESH);
  apply(set, FRESH);
  qsort((int[]){1, 2}, 2, sizeof(int), compare);
  USE(captured);
  apply(escape, FRESH);
  captured = 0;
out:
  USE(captured);
}

static void assembly(void) {
  int *p, *q = FRESH, *cell = FRESH;
  __asm__("" : "=r"(p) : "0"(FRESH));
  __asm__("" : "+r"(q));
  USE(p), USE(q);
#ifdef __x86_64__
  __asm__("movq %1, %0" : "=m"(cell) : "r"(FRESH));
  USE(cell);
  __asm__ volatile("movq %1, (%0)" : : "r"(&cell), "r"(FRESH) : "memory");
  USE(cell);
  q = FRESH;
  __asm__ goto("jmp %l0" : : : : taken);
  q = 0;
taken:
  USE(q);
#endif
}

int main(void) { jumps(), builtin_jumps(), interpret("20212023"), nested(), assembly(); }
