/* Aliases, weak symbols, indirect functions, constructors, cleanups and linker sections. */
#include "use.h"

int a, b, c;
int *target = &a;
extern int *other_name __attribute__((alias("target")));
__attribute__((weak)) int *weak_pointer = &b;
extern int *missing __attribute__((weak));
static int *early, *late = &a;

int *real(void) { return FRESH; }
int *aliased(void) __attribute__((alias("real")));
static int *referred(void) __attribute__((weakref("real")));
__attribute__((weak)) int *weak_function(void) { return FRESH; }

static int *implementation(int *p) { USE(p); return FRESH; }
static int *(*resolve(void))(int *) { return implementation; }
int *indirect(int *) __attribute__((ifunc("resolve")));

__attribute__((constructor(200))) static void first(void) { early = FRESH; }
__attribute__((constructor(300))) static void second(void) { USE(early); early = FRESH; }
__attribute__((destructor)) static void last(void) { USE(late); }
static void from_array(void) { USE(late); }
__attribute__((used, section(".init_array"))) static void (*entry)(void) = from_array;

__attribute__((used, section("registry"))) static int *entry_b = &b;
__attribute__((used, section("registry"))) static int *entry_c = &c;
extern int *__start_registry[], *__stop_registry[];

static void release(int **p) { USE(*p); late = *p; }

int main(int argc, char **argv, char **environment) {
  other_name = FRESH;
  USE(target), USE(weak_pointer), USE(early);
  if (&missing)
    USE(missing);
  int *(*volatile call)(void) = aliased;
  USE(call()), USE(referred()), USE(weak_function()), USE(indirect(FRESH));
  for (int **p = __start_registry; p != __stop_registry; p++)
    USE(*p);
  USE_TEXT(argv[argc - 1]), USE_TEXT(environment[0]);
  __attribute__((cleanup(release))) int *owned = FRESH;
}
