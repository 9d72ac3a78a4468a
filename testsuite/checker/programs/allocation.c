/* The C library's allocators, and wrappers of them. */
#define _GNU_SOURCE
#include "use.h"
#include <malloc.h>
#include <obstack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free
#define HOLDS(block) ({ int **cells = (block); cells[1] = FRESH; USE(cells[1]); cells; })

static void *checked(size_t size) { void *p = malloc(size); if (!p) abort(); return p; }
static void *cleared(size_t size) { return memset(checked(size), 0, size); }
static int into(void *out, size_t size) { return !(*(void **)out = cleared(size)); }
static void *grown(void *p, size_t size) { return p ? realloc(p, size) : checked(size); }
static void *retried(size_t size, int tries) { return tries ? retried(size, tries - 1) : malloc(size); }
static void *with_header(size_t size) { size_t *p = malloc(size + 16); *p = size; return p + 2; }
static void *last_block;
static void *remembered(size_t size) { return last_block = malloc(size); }
static void *spare;
static void *recycled(size_t size) { void *p = spare; spare = 0; return p ? p : malloc(size); }
static void *(*volatile hook)(size_t) = malloc;
static void *hooked(size_t size) { return hook(size); }
__attribute__((malloc, noinline)) static void *from_pool(size_t size) {
  static _Alignas(16) char pool[256];
  static size_t used;
  return pool + (used += size) - size;
}

static void library(void) {
  int **p = HOLDS(calloc(2, sizeof *p));
  p = realloc(p, 4096);
  USE(p[1]);
  p = reallocarray(p, 4096, sizeof *p);
  USE(p[one]);
  void *aligned;
  if (posix_memalign(&aligned, 64, 64) == 0)
    HOLDS(aligned);
  HOLDS(aligned_alloc(32, 32)), HOLDS(memalign(32, 32)), HOLDS(valloc(32));
  HOLDS(mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  USE_TEXT(strdup("text") + 1), USE_TEXT(strndup("text", two)), USE_TEXT(realpath(".", NULL));
  char *text = NULL, *line = NULL, *own = malloc(200), lines[] = "first\nsecond\nthird\n";
  size_t size = 0, own_size = 200;
  if (asprintf(&text, "%d", one) > 0)
    USE_TEXT(text);
  FILE *input = fmemopen(lines, sizeof lines, "r");
  getline(&line, &size, input), getdelim(&own, &own_size, '\n', input);
  USE_TEXT(line + 2), USE_TEXT(own);
  FILE *output = open_memstream(&text, &size);
  fputs("written", output);
  fclose(output);
  USE_TEXT(text);
  struct obstack stack;
  obstack_init(&stack);
  HOLDS(obstack_alloc(&stack, 16)), HOLDS(obstack_alloc(&stack, 9000));
}

static void wrappers(void) {
  int **p, **q;
  HOLDS(checked(16)), HOLDS(cleared(16)), HOLDS(retried(16, 2)), HOLDS(with_header(16));
  into(&p, 16), into(&q, 16);
  HOLDS(p), HOLDS(q), USE(p[1]);
  p = grown(HOLDS(grown(NULL, 16)), 800);
  USE(p[1]);
  HOLDS(remembered(16)), USE(((int **)last_block)[1]);
  spare = HOLDS(recycled(16));
  USE(((int **)recycled(16))[1]);
  HOLDS(hook(16)), HOLDS(hooked(16));
  hook = cleared;
  HOLDS(hook(16)), HOLDS(hooked(16)), HOLDS(from_pool(16)), HOLDS(from_pool(16));
}

int main(void) { library(), wrappers(); }
