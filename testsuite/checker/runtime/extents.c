/* The lock, the tables, the static objects, and the search through all kinds of extent. */
#include "extents.h"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

extern const struct check_static __start_lfcpa_check_statics[], __stop_lfcpa_check_statics[];
void *__libc_realloc(void *block, size_t size);

static atomic_flag lock = ATOMIC_FLAG_INIT;
static _Thread_local volatile bool inside;

const struct check_header *__lfcpa_check_tables;

/* By system calls alone, since the resolver of an ifunc runs before the C library has started. */
static void read_tables(void) {
  static const char complaint[] = "lfcpa-check: cannot read " CHECK_TABLES_FILE "\n";
  const long file = syscall(SYS_openat, AT_FDCWD, CHECK_TABLES_FILE, O_RDONLY);
  const long size = syscall(SYS_lseek, file, 0L, SEEK_END);
  void *start = (void *)syscall(SYS_mmap, NULL, size, PROT_READ, MAP_PRIVATE, file, 0L);
  if (start == MAP_FAILED) {
    syscall(SYS_write, STDERR_FILENO, complaint, sizeof complaint - 1);
    __builtin_trap();
  }
  syscall(SYS_close, file);
  __lfcpa_check_tables = start;
}

bool enter_runtime(void) {
  if (inside)
    return false;
#if __GLIBC_PREREQ(2, 42)
  /* This malloc does not work before the library has started, so resolvers go unchecked. */
  static bool started;
  if (!started && !__environ) {
    if (!__lfcpa_check_tables)
      read_tables();
    return false;
  }
  started = true;
#endif
  inside = true;
  while (atomic_flag_test_and_set_explicit(&lock, memory_order_acquire))
    sched_yield();
  if (!__lfcpa_check_tables)
    read_tables();
  return true;
}

void leave_runtime(void) {
  atomic_flag_clear_explicit(&lock, memory_order_release);
  inside = false;
}

static void before_fork(void) { enter_runtime(); }

/* A child must not inherit the lock from a thread that it does not have. */
__attribute__((constructor(101))) static void guard_forks(void) {
  pthread_atfork(before_fork, leave_runtime, leave_runtime);
}

void *with_room(void *array, size_t *capacity, size_t count, size_t entry_size) {
  if (count < *capacity)
    return array;
  *capacity = 2 * count + 16;
  array = __libc_realloc(array, *capacity * entry_size);
  if (!array)
    __builtin_trap();
  return array;
}

struct sorted_static {
  struct extent extent;
  /* The greatest end of this extent and those before it. */
  uintptr_t reach;
};

static int by_begin(const void *a, const void *b) {
  const uintptr_t left = ((const struct extent *)a)->begin;
  const uintptr_t right = ((const struct extent *)b)->begin;
  return (left > right) - (left < right);
}

static struct sorted_static *sort_statics(size_t count) {
  size_t capacity = 0;
  struct sorted_static *sorted = with_room(NULL, &capacity, count, sizeof *sorted);
  for (size_t i = 0; i < count; i++) {
    const struct check_static entry = __start_lfcpa_check_statics[i];
    /* An undefined weak symbol is at 0, and so is the end of each unit's list. */
    const uint32_t object = entry.address ? object_of(entry.object) : CHECK_DROPPED;
    sorted[i].extent = (struct extent){0};
    if (object != CHECK_DROPPED)
      sorted[i].extent =
          (struct extent){entry.address,
                          entry.address + entry.size,
                          {object, object + 1},
                          TABLE(struct check_object, objects)[object].mergeable ? SHARED : PROGRAM};
  }
  qsort(sorted, count, sizeof *sorted, by_begin);
  uintptr_t reach = 0;
  for (size_t i = 0; i < count; i++) {
    if (sorted[i].extent.end > reach)
      reach = sorted[i].extent.end;
    sorted[i].reach = reach;
  }
  return sorted;
}

bool visit_statics(uintptr_t address, extent_visitor *visit, void *context) {
  static struct sorted_static *sorted;
  size_t high = __stop_lfcpa_check_statics - __start_lfcpa_check_statics;
  if (!sorted)
    sorted = sort_statics(high);
  for (size_t low = 0; low < high;) {
    const size_t middle = (low + high) / 2;
    if (sorted[middle].extent.begin <= address)
      low = middle + 1;
    else
      high = middle;
  }
  for (; high > 0 && sorted[high - 1].reach > address; high--)
    if (holds(&sorted[high - 1].extent, address) && visit(&sorted[high - 1].extent, context))
      return true;
  return false;
}

bool visit_extents(uintptr_t address, extent_visitor *visit, void *context) {
  return visit_statics(address, visit, context) || visit_heap(address, visit, context) ||
         visit_stacks(address, visit, context);
}
