/* Heap blocks, seen by standing in for the C library's allocators.

   A block takes its name from the call that the program is making at that moment, so `strdup`
   and `operator new` need nothing of their own. It counts as the library's, too, until that call
   returns it. A block made during no allocating call is outside memory and is not kept. The
   stand-ins are weak, since a program may bring its own. */
#include "extents.h"

#include <errno.h>
#include <malloc.h>
#include <search.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#define STAND_IN __attribute__((weak, visibility("default")))

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

/* What calls that count as allocators returned out of another object, such as a pool. Each runs to
   the end of the object that it lies in, since its own size is not known. */
struct pieces {
  struct extent *entries;
  size_t count, capacity;
};

struct block {
  struct extent extent;
  /* What the allocator gave; the object may start later, behind a header. */
  uintptr_t start;
  const struct check_call *call;
  struct pieces pieces;
  /* Its other name: a modelled function of libstdc++ can run the program's copy of a template. */
  struct check_list enclosing;
};

static void *blocks;
/* Those that lie in no block. */
static struct pieces other_pieces;

/* Blocks that overlap compare as equal. */
static int by_address(const void *a, const void *b) {
  const struct block *left = a;
  const struct block *right = b;
  return (left->start >= right->extent.end) - (right->start >= left->extent.end);
}

static struct block *find_block(uintptr_t begin, uintptr_t end) {
  const struct block key = {.extent.end = end, .start = begin};
  struct block *const *found = tfind(&key, &blocks, by_address);
  return found ? *found : NULL;
}

static void forget(void *start, size_t size) {
  if (!start || !enter_runtime())
    return;
  for (struct block *block; (block = find_block((uintptr_t)start, (uintptr_t)start + size));) {
    __libc_free(block->pieces.entries);
    tdelete(block, &blocks, by_address);
    __libc_free(block);
  }
  leave_runtime();
}

static void *remember(void *start, size_t size) {
  const struct check_call *call = current_call;
  if (!start || !call || call->objects.begin == call->objects.end || !enter_runtime())
    return start;
  const uintptr_t begin = (uintptr_t)start;
  struct block *block = __libc_malloc(sizeof *block);
  *block = (struct block){{begin, begin + (size ? size : 1), call->objects, LIBRARY},
                          begin,
                          call,
                          {0},
                          enclosing_objects()};
  tsearch(block, &blocks, by_address);
  leave_runtime();
  return start;
}

static bool take_end(const struct extent *extent, void *end) {
  *(uintptr_t *)end = extent->end;
  return true;
}

static void add_piece(uintptr_t begin, struct check_list objects) {
  uintptr_t end = 0;
  if (!visit_extents(begin, take_end, &end))
    return;
  struct block *block = find_block(begin, begin + 1);
  struct pieces *pieces = block ? &block->pieces : &other_pieces;
  size_t i = 0;
  while (i < pieces->count && pieces->entries[i].begin != begin)
    i++;
  pieces->entries = with_room(pieces->entries, &pieces->capacity, i, sizeof(struct extent));
  pieces->entries[i] = (struct extent){begin, end, objects, PROGRAM};
  pieces->count += i == pieces->count;
}

void __lfcpa_check_returned(uintptr_t frame, uintptr_t origin, uintptr_t result) {
  if (!enter_runtime())
    return;
  const struct check_call *call = find_call(resume_frame(frame), origin);
  if (result && call && call->objects.begin != call->objects.end) {
    struct block *block = find_block(result, result + 1);
    if (block && block->call == call) {
      block->extent.begin = result;
      block->extent.owner = PROGRAM;
    } else if (!current_call) {
      /* It entered a function of the program, which the analysis takes for an allocator. */
      add_piece(result, call->objects);
    }
  }
  end_call();
  leave_runtime();
}

bool visit_heap(uintptr_t address, extent_visitor *visit, void *context) {
  const struct block *block = find_block(address, address + 1);
  if (block && visit(&block->extent, context))
    return true;
  if (block && block->enclosing.begin != block->enclosing.end &&
      visit(&(struct extent){block->start, block->extent.end, block->enclosing, PROGRAM}, context))
    return true;
  const struct pieces *pieces = block ? &block->pieces : &other_pieces;
  for (size_t i = pieces->count; i-- > 0;)
    if (holds(&pieces->entries[i], address) && visit(&pieces->entries[i], context))
      return true;
  return false;
}

/* Only the start of a large block, whose other pages may never be touched. */
static void *poisoned(void *start, size_t size) {
  enum { MOST_WORDS = 512 };
  for (size_t i = 0; start && i < size / sizeof POISON && i < MOST_WORDS; i++)
    ((volatile uintptr_t *)start)[i] = POISON;
  return start;
}

STAND_IN void *malloc(size_t size) { return remember(poisoned(__libc_malloc(size), size), size); }

STAND_IN void *calloc(size_t count, size_t size) {
  return remember(__libc_calloc(count, size), count * size);
}

STAND_IN void free(void *block) {
  forget(block, 1);
  __libc_free(block);
}

STAND_IN void *realloc(void *block, size_t size) {
  /* Moving by hand keeps the old block known if this fails, and out of other threads' reach until
     it is forgotten. */
  char *moved = block && !size ? NULL : malloc(size);
  if (block && (moved || !size)) {
    const size_t old_size = malloc_usable_size(block);
    for (size_t i = 0; i < size && i < old_size; i++)
      moved[i] = ((const char *)block)[i];
    free(block);
  }
  return moved;
}

STAND_IN void *memalign(size_t alignment, size_t size) {
  return remember(__libc_memalign(alignment, size), size);
}

STAND_IN void *aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }

STAND_IN void *valloc(size_t size) { return memalign(getpagesize(), size); }

STAND_IN int posix_memalign(void **result, size_t alignment, size_t size) {
  void *block = memalign(alignment, size);
  if (block)
    *result = block;
  return block ? 0 : ENOMEM;
}

STAND_IN void *mmap(void *address, size_t size, int protection, int flags, int file, off_t offset) {
  void *start = (void *)syscall(SYS_mmap, address, size, protection, flags, file, offset);
  if (start == MAP_FAILED)
    return start;
  forget(start, size);
  return remember(start, size);
}

/// The name that it has under `_FILE_OFFSET_BITS=64`.
STAND_IN void *mmap64(void *address, size_t size, int protection, int flags, int file,
                      off_t offset) {
  return mmap(address, size, protection, flags, file, offset);
}

STAND_IN int munmap(void *start, size_t size) {
  forget(start, size);
  return (int)syscall(SYS_munmap, start, size);
}
