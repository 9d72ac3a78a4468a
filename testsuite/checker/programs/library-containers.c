/* The containers of the C library, and the lists of names that it makes. */
#define _GNU_SOURCE
#include "use.h"
#include <dirent.h>
#include <glob.h>
#include <iconv.h>
#include <obstack.h>
#include <regex.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static void *new_chunk(size_t size) { return malloc(size); }
#define obstack_chunk_alloc new_chunk
#define obstack_chunk_free free

static int by_address(const void *a, const void *b) {
  USE(a), USE(b);
  return (a > b) - (a < b);
}

static void visit(const void *node, VISIT when, int depth) { USE(*(int *const *)node); }

static void trees(void) {
  void *root = 0;
  int *keys[] = {FRESH, FRESH, FRESH};
  USE(*(int **)tsearch(keys[0], &root, by_address));
  twalk(root, visit);
  USE(*(int **)tfind(keys[0], &root, by_address));
  tsearch(keys[1], &root, by_address);
  tsearch(keys[2], &root, by_address);
  tdelete(keys[1], &root, by_address);
  tfind(keys[0], &root, by_address);
}

static void stacks(void) {
  struct obstack stack;
  obstack_init(&stack);
  int **first = obstack_alloc(&stack, sizeof *first);
  *first = FRESH;
  obstack_ptr_grow(&stack, FRESH);
  obstack_blank(&stack, 10000);
  int **moved = obstack_finish(&stack);
  USE(*first), USE(*moved);
  obstack_free(&stack, first);
  obstack_ptr_grow(&stack, FRESH);
  USE(*(int **)obstack_finish(&stack));
  obstack_free(&stack, 0);
}

static int any_entry(const struct dirent *entry) { return entry->d_name[0]; }

static void names(void) {
  struct dirent **entries;
  if (scandir(".", &entries, any_entry, alphasort) > 0)
    USE_TEXT(entries[0]->d_name);
  glob_t found;
  if (glob("*", 0, 0, &found) == 0)
    USE_TEXT(found.gl_pathv[0]);
  char in[8] = "text", out[8] = "", *from = in, *to = out;
  size_t left = 3, room = sizeof out;
  iconv(iconv_open("UTF-8", "ASCII"), &from, &left, &to, &room);
  USE_TEXT(from), USE_TEXT(to);
  regex_t pattern;
  regmatch_t match;
  regcomp(&pattern, "x", 0);
  if (regexec(&pattern, in, 1, &match, 0) == 0)
    USE_TEXT(in + match.rm_so);
  regfree(&pattern);
}

int main(void) {
  trees();
  stacks();
  names();
  return 0;
}
