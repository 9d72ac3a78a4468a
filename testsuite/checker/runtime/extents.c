/* The lock, the static objects, and the search through all kinds of extent. */
#include "extents.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

extern const struct check_static __lfcpa_check_statics[];
void *__libc_realloc(void *block, size_t size);

static atomic_flag lock = ATOMIC_FLAG_INIT;
static _Thread_local volatile bool inside;

bool enter_runtime(void) {
  if (inside)
    return false;
  inside = true;
  while (atomic_flag_test_and_set_explicit(&lock, memory_order_acquire))
    sched_yield();
  return true;
}

void leave_runtime(void) {
  atomic_flag_clear_explicit(&lock, memory_order_release);
  inside = false;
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
    const struct check_static entry = __lfcpa_check_statics[i];
    /* An undefined weak symbol is at 0. */
    const uintptr_t end = entry.address ? entry.address + entry.size : 0;
    const bool mergeable = TABLE(struct check_object, objects)[entry.object].mergeable;
    sorted[i].extent =
        (struct extent){entry.address, end, {entry.object, entry.object + 1}, mergeable};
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
  size_t high = __lfcpa_check_tables.statics;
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
