/* What the runtime is told: the sets of several analyses of one program, as arrays behind a header
   in the file CHECK_TABLES_FILE, and the addresses of the static objects in the section
   `lfcpa_check_statics`. Object and function numbers are those of the analysed program, except in
   that section and in the arguments of hooks: see `check_unit`. */
#pragma once

#include <stdint.h>

/* In the folder that the program starts in. */
#define CHECK_TABLES_FILE "lfcpa-check.tables"

enum { CHECK_MAX_ANALYSES = 8, CHECK_UNIT_SHIFT = 32 };

/* Instrumented code names a function, object or site by the number of its unit, shifted left, and
   its number within that unit. */
struct check_unit {
  /* Where the numbers of its functions and objects start in `lists`; CHECK_DROPPED for none. */
  uint32_t functions, objects;
  uint32_t first_site;
};

#define CHECK_DROPPED UINT32_MAX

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
  /* The set names a variable or function of a library, whose address the runtime cannot learn. */
  CHECK_LIBRARY_SYMBOL = 8,
  /* The set names memory such as `<argv>`, which is never an object of the program. */
  CHECK_LIBRARY_MEMORY = 16,
  /* Three reasons for which there is no set. */
  CHECK_UNREACHED = 32,
  CHECK_DEAD = 64,
  CHECK_UNTRANSLATED = 128,
  /* Whatever happens at the site agrees with the analysis. */
  CHECK_NO_CLAIM = 256,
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

#define CHECK_NO_CONTEXT UINT32_MAX

/* A row of a table that is sorted by its keys. */
struct check_row {
  uint32_t keys[3];
  uint32_t value;
};

struct check_header {
  uint32_t analyses, call_count, site_count;
  /* The analysis that has sets for each context, or CHECK_MAX_ANALYSES. */
  uint32_t by_context;
  /* From a context, the origin of a call and the function entered, to that function's context. A
     function that has only one is also listed under CHECK_NO_CONTEXT and origin 0. */
  uint32_t entries, entry_count;
  /* From a context and a site to its set there, where that is not the set of all contexts. */
  uint32_t own_sets, own_set_count;
  uint32_t analysis_names[CHECK_MAX_ANALYSES];
  /* Where each array starts, in bytes from the header. */
  uint32_t locations, sets, units, sites, objects, calls, lists, text;
};

struct check_static {
  uintptr_t address, size, object;
};
