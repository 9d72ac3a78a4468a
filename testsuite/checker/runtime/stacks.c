/* Each thread's frames, their locals, and its thread-local variables.

   A frame also knows which copy of its function it runs. The analysis copies an allocation
   wrapper for each call, and the copy decides the name of the block that is allocated. */
#include "extents.h"

#include <pthread.h>

void __libc_free(void *block);

struct frame {
  uint32_t function, context;
  size_t first_local;
  struct check_list enclosing;
};

struct extents {
  struct extent *entries;
  size_t count, capacity;
};

struct thread {
  struct frame *frames;
  size_t depth, capacity;
  struct extents locals, variables;
  /* The context and the origin of the call that it is making. */
  uint32_t caller, origin;
  struct thread *next;
  bool listed;
};

/* What a function gets for a frame when it is entered from within the runtime. */
static const uintptr_t no_frame = UINTPTR_MAX;

static struct thread *threads;
static _Thread_local struct thread self;
_Thread_local const struct check_call *current_call;

static void end_thread(void *unused) {
  (void)unused;
  if (!enter_runtime())
    return;
  struct thread **link = &threads;
  while (*link != &self)
    link = &(*link)->next;
  *link = self.next;
  __libc_free(self.frames);
  __libc_free(self.locals.entries);
  __libc_free(self.variables.entries);
  self = (struct thread){0};
  leave_runtime();
}

static void list_thread(void) {
  static pthread_key_t key;
  static bool have_key;
  if (!have_key)
    have_key = pthread_key_create(&key, end_thread) == 0;
  pthread_setspecific(key, &self);
  self.listed = true;
  /* The loader clears thread-locals once more after it has run the resolvers of ifuncs. */
  if (threads != &self)
    self.next = threads;
  threads = &self;
}

static void append(struct extents *list, struct extent extent) {
  list->entries = with_room(list->entries, &list->capacity, list->count, sizeof extent);
  list->entries[list->count++] = extent;
}

static void pop_frames(size_t depth) {
  if (depth < self.depth) {
    self.locals.count = self.frames[depth].first_local;
    self.depth = depth;
  }
}

uint32_t resume_frame(uintptr_t frame) {
  pop_frames(frame + 1);
  return self.frames[frame].function;
}

uint32_t current_context(void) { return self.frames[self.depth - 1].context; }

struct check_list enclosing_objects(void) {
  return self.depth ? self.frames[self.depth - 1].enclosing : (struct check_list){0, 0};
}

void end_call(void) {
  current_call = NULL;
  self.origin = 0;
}

uint32_t find_row(const struct check_row *rows, size_t count, const uint32_t keys[3],
                  uint32_t otherwise) {
  for (size_t low = 0, high = count; low < high;) {
    const struct check_row *row = &rows[(low + high) / 2];
    size_t key = 0;
    while (key < 3 && row->keys[key] == keys[key])
      key++;
    if (key == 3)
      return row->value;
    if (row->keys[key] < keys[key])
      low = row - rows + 1;
    else
      high = row - rows;
  }
  return otherwise;
}

static uint32_t context_entered(uint32_t function) {
  const struct check_row *rows = TABLE(struct check_row, entries);
  const size_t count = __lfcpa_check_tables->entry_count;
  const uint32_t only =
      find_row(rows, count, (uint32_t[]){CHECK_NO_CONTEXT, 0, function}, CHECK_NO_CONTEXT);
  return find_row(rows, count, (uint32_t[]){self.caller, self.origin, function}, only);
}

const struct check_call *find_call(uint32_t function, uint32_t origin) {
  const struct check_call *calls = TABLE(struct check_call, calls);
  for (size_t low = 0, high = __lfcpa_check_tables->call_count; low < high;) {
    const struct check_call *call = &calls[(low + high) / 2];
    if (call->function == function && call->origin == origin)
      return call;
    if (call->function < function || (call->function == function && call->origin < origin))
      low = call - calls + 1;
    else
      high = call - calls;
  }
  return NULL;
}

static uint32_t redirected(const struct check_call *call, uint32_t original) {
  const uint32_t *lists = TABLE(uint32_t, lists);
  if (call)
    for (uint32_t i = call->redirects.begin; i < call->redirects.end; i += 2)
      if (lists[i] == original)
        return lists[i + 1];
  return original;
}

uintptr_t __lfcpa_check_enter(uintptr_t function) {
  if (!enter_runtime())
    return no_frame;
  if (!self.listed)
    list_thread();
  self.frames = with_room(self.frames, &self.capacity, self.depth, sizeof *self.frames);
  const bool allocates = current_call && current_call->objects.begin != current_call->objects.end;
  const struct check_list enclosing = allocates ? current_call->objects : enclosing_objects();
  const uintptr_t frame = self.depth++;
  const uint32_t own = redirected(current_call, function_of(function));
  self.frames[frame] = (struct frame){own, context_entered(own), self.locals.count, enclosing};
  end_call();
  leave_runtime();
  return frame;
}

void __lfcpa_check_leave(uintptr_t frame) {
  if (!enter_runtime())
    return;
  pop_frames(frame);
  leave_runtime();
}

void __lfcpa_check_call(uintptr_t frame, uintptr_t origin) {
  if (!enter_runtime())
    return;
  current_call = find_call(resume_frame(frame), origin);
  self.caller = current_context();
  self.origin = origin;
  leave_runtime();
}

void __lfcpa_check_local(uintptr_t frame, uintptr_t address, uintptr_t size, uintptr_t object) {
  if (!enter_runtime())
    return;
  object = redirected(find_call(resume_frame(frame), CHECK_LOCALS), object_of(object));
  if (object != CHECK_DROPPED)
    append(&self.locals, (struct extent){address, address + size, {object, object + 1}, PROGRAM});
  leave_runtime();
}

uintptr_t __lfcpa_check_same(uintptr_t value) { return value; }

void __lfcpa_check_alloca(uintptr_t frame, uintptr_t origin, uintptr_t address, uintptr_t size) {
  if (!enter_runtime())
    return;
  const struct check_call *call = find_call(resume_frame(frame), origin);
  /* The stack grows down, so what lies below the end of this block has been given back. */
  while (self.locals.count > self.frames[frame].first_local &&
         self.locals.entries[self.locals.count - 1].begin < address + size)
    self.locals.count--;
  if (call)
    append(&self.locals, (struct extent){address, address + size, call->objects, PROGRAM});
  leave_runtime();
}

void __lfcpa_check_thread_local(uintptr_t address, uintptr_t size, uintptr_t object) {
  if (!enter_runtime())
    return;
  object = object_of(object);
  size_t i = 0;
  while (i < self.variables.count && self.variables.entries[i].objects.begin != object)
    i++;
  if (i == self.variables.count)
    append(&self.variables,
           (struct extent){address, address + size, {object, object + 1}, PROGRAM});
  leave_runtime();
}

static bool visit_list(const struct extents *list, uintptr_t address, extent_visitor *visit,
                       void *context) {
  for (size_t i = list->count; i-- > 0;)
    if (holds(&list->entries[i], address) && visit(&list->entries[i], context))
      return true;
  return false;
}

bool visit_stacks(uintptr_t address, extent_visitor *visit, void *context) {
  for (const struct thread *thread = threads; thread; thread = thread->next)
    if (visit_list(&thread->locals, address, visit, context) ||
        visit_list(&thread->variables, address, visit, context))
      return true;
  return false;
}
