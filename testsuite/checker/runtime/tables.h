/* What the checker's plugin leaves in a program for the runtime: the sets of several analyses of
   one unit, as arrays behind a header in `__lfcpa_check_tables`, and the addresses of the unit's
   static objects in `__lfcpa_check_statics`. Object and function numbers are the IR's. */
#pragma once

#include <stdint.h>

enum { CHECK_MAX_ANALYSES = 8 };

/* The `check_call` with this origin pairs each local of a wrapper with that of one copy. */
#define CHECK_LOCALS UINT32_MAX

/* Entries [begin, end) of `check_header.lists`. Its first entries count up from 0, so the range
   {n, n + 1} lists just object n. */
struct check_list {
  uint32_t begin, end;
};

/* An object and its `Offsets`. */
struct check_location {
  int64_t first, stride, span, inner_stride, inner_span;
  uint32_t object;
  uint32_t bounded;
};

enum {
  CHECK_NULL = 1,
  CHECK_UNKNOWN = 2,
  /* The `unknown` can be a plain number. */
  CHECK_NUMBER = 4,
  /* The set names memory of a library, whose addresses the runtime cannot learn. */
  CHECK_LIBRARY = 8,
  /* Three reasons for which there is no set. */
  CHECK_UNREACHED = 16,
  CHECK_DEAD = 32,
  CHECK_UNTRANSLATED = 64,
};

struct check_set {
  /* Locations, sorted by object. */
  struct check_list locations;
  uint32_t flags;
};

struct check_site {
  /* In `text`: "file:line:column: load". */
  uint32_t description;
  uint32_t sets[CHECK_MAX_ANALYSES];
};

struct check_object {
  uint32_t name;
  /* A bit for each analysis in which it has escaped. */
  uint32_t escaped;
  /* The linker may merge it with an equal constant of other code. */
  uint32_t mergeable;
};

/* A call that allocates, or that enters per-call copies of wrappers. Sorted by the first two. */
struct check_call {
  /* The function, or the copy of it, that makes the call. */
  uint32_t function;
  uint32_t origin;
  /* The heap or stack objects that it can make. */
  struct check_list objects;
  /* Pairs: a function, and the copy that stands for it here. */
  struct check_list redirects;
};

struct check_header {
  uint32_t analyses, statics, call_count, site_count;
  uint32_t analysis_names[CHECK_MAX_ANALYSES];
  /* Where each array starts, in bytes from the header. */
  uint32_t locations, sets, sites, objects, calls, lists, text;
};

struct check_static {
  uintptr_t address, size, object;
};
