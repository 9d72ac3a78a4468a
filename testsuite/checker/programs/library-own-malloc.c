/* The library allocates with the program's malloc. */
#include "use.h"
#include <string.h>

struct pool { _Alignas(16) char bytes[1 << 22]; size_t used; };
static struct pool small, large, *volatile last;

void *malloc(size_t size) {
  struct pool *pool = last = size > 16 ? &large : &small;
  char *block = pool->bytes + pool->used;
  pool->used += (size + 15) & -16;
  return block;
}

void free(void *block) {}
void *calloc(size_t count, size_t size) { return malloc(count * size); }

void *realloc(void *old, size_t size) {
  void *block = malloc(size);
  return old ? memmove(block, old, size) : block;
}

int main(void) {
  const char *volatile text = "more than sixteen bytes";
  last = &small;
  char *copy = strdup(text);
  struct pool *pool = last;
  USE_TEXT(copy), USE_TEXT(pool->bytes);
  return pool != &large;
}
