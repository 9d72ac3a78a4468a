/* Where each object of the analysis lies at run time.

   Extents may overlap: a result shares its bytes with the caller's variable, a string can be the
   tail of another, and a pool's allocations lie inside the pool. An address then has several
   names, and the analysis may use any of them.

   The runtime calls as little of the C library as it can, because programs under test replace
   parts of it. All functions here but `enter_runtime` must be called within the runtime. */
#pragma once

#include "tables.h"

#include <stdbool.h>
#include <stddef.h>

enum owner {
  PROGRAM,
  /* A constant of the program that outside code may know under another name. */
  SHARED,
  /* A block that a library allocated during the program's call, and has not returned to it. */
  LIBRARY,
};

struct extent {
  uintptr_t begin, end;
  /* The objects that it may be; more than one only where a call can reach several allocators. */
  struct check_list objects;
  enum owner owner;
};

typedef bool extent_visitor(const struct extent *extent, void *context);

/* Read when the runtime is first entered. */
extern const struct check_header *__lfcpa_check_tables;
#define TABLE(type, name)                                                                          \
  ((const type *)((const char *)__lfcpa_check_tables + __lfcpa_check_tables->name))

static inline const struct check_unit *unit_of(uintptr_t id) {
  return &TABLE(struct check_unit, units)[id >> CHECK_UNIT_SHIFT];
}

static inline uint32_t function_of(uintptr_t id) {
  return TABLE(uint32_t, lists)[unit_of(id)->functions + (uint32_t)id];
}

static inline uint32_t object_of(uintptr_t id) {
  return TABLE(uint32_t, lists)[unit_of(id)->objects + (uint32_t)id];
}

/* Takes the one lock. False if this thread holds it: a signal arrived, or the runtime's own call
   to the C library came back to the program. */
bool enter_runtime(void);
void leave_runtime(void);

/* Grows an array so that it has room for entry `count`. */
void *with_room(void *array, size_t *capacity, size_t count, size_t entry_size);

/* Each visits the extents that hold `address` until one visit returns true, and tells if one did.
 */
bool visit_statics(uintptr_t address, extent_visitor *visit, void *context);
bool visit_stacks(uintptr_t address, extent_visitor *visit, void *context);
bool visit_heap(uintptr_t address, extent_visitor *visit, void *context);
bool visit_extents(uintptr_t address, extent_visitor *visit, void *context);

/* A hook of frame `frame` runs, so all deeper frames have ended, by `longjmp` or an exception if
   not by returning. Gives the function, or the copy of one, that the frame runs. */
uint32_t resume_frame(uintptr_t frame);

/* The context of the frame that was resumed last, if the calls that led there tell it. */
uint32_t current_context(void);
/* The objects of the innermost call that allocates by a model, but runs the program's code. */
struct check_list enclosing_objects(void);
/* `otherwise` if no row has these keys. */
uint32_t find_row(const struct check_row *rows, size_t count, const uint32_t keys[3],
                  uint32_t otherwise);
/* The call that this thread was making has returned. */
void end_call(void);

/* What a new block is filled with, so that a pointer which was never written can be told. */
#define POISON ((uintptr_t)0xa5a5a5a5a5a5a5a5)

/* The call that this thread is making, if the tables list it. */
extern _Thread_local const struct check_call *current_call;
const struct check_call *find_call(uint32_t function, uint32_t origin);

static inline bool holds(const struct extent *extent, uintptr_t address) {
  return extent->begin <= address && address < extent->end;
}
