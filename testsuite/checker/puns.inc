/* What the templates of puns.py use. generate.py defines PUN_NAME for the families of a program. */
#define OFFSET __builtin_offsetof
struct turned { node_p node; data_p data; };

#ifdef PUN_common_start
/* GCC's optimizers honour a common initial sequence only within a union, so these are opaque. */
#define OPAQUE static __attribute__((noipa))
struct start { data_p head; };
struct twin { data_p head; node_p tail; };
OPAQUE data_p head_of(struct start *s) { return s->head; }
OPAQUE node_p tail_of(struct twin *t) { return t->tail; }
OPAQUE void set_head(struct start *s, data_p d) { s->head = d; }
OPAQUE void set_tail(struct twin *t, node_p n) { t->tail = n; }
static inline data_p through_start(data_p d, node_p n) {
  struct twin t = {d, n};
  return head_of((struct start *)&t);
}
static inline data_p through_variant(data_p d, node_p n) {
  union { struct { int tag; data_p d; } one; struct { int tag; data_p d; node_p n; } two; } u, *p = &u;
  p->two.d = d;
  p->two.n = n;
  return p->one.d;
}
#endif

#ifdef PUN_unions
static inline data_p unbox(union cell c) { return c.boxed.inner; }
static inline data_p through_union(data_p d, node_p n) {
  union { struct turned turned; void *words[2]; } u, *p = &u;
  p->turned = (struct turned){n, d};
  return p->words[1];
}
#endif

#ifdef PUN_member_addresses
static inline node_p *next_of(node_p n) { return &n->next; }
static inline node_p *pass_on(void *p) { return p; }
#endif

#ifdef PUN_first_members
struct derived { struct pair base; data_p more; };
static inline data_p more_of(pair_p p) { return ((struct derived *)p)->more; }
static inline data_p through_base(data_p d, node_p n, data_p more) {
  struct derived whole = {{d, n}, more};
  return state >> 13 & 1 ? more_of(&whole.base) : ((pair_p)&whole)->first;
}
#endif

#ifdef PUN_containers
#define CONTAINER(p, type, member) ((type *)((char *)(p) - OFFSET(type, member)))
static inline node_p owner_of_data(slot_p s) { return CONTAINER(s, struct node, data); }
static inline node_p owner_of_value(data_p d) { return CONTAINER(d, struct node, value); }
static inline pair_p pair_of(node_p *second) { return CONTAINER(second, struct pair, second); }
#endif

#ifdef PUN_byte_offsets
static const size_t data_offsets[4] = {OFFSET(struct node, data), OFFSET(struct node, slots[2]),
                                       OFFSET(struct node, pair.first), OFFSET(struct node, grid[1][3])};
static const struct { char name; unsigned short offset; } node_fields[2] = {
    {'n', OFFSET(struct node, next)}, {'c', OFFSET(struct node, children[1])}};
static inline void *at(void *base, size_t offset) { return (char *)base + offset; }
#endif

#ifdef PUN_void_pointers
static inline void *load_any(void **from) { return *from; }
static inline void store_any(void **to, void *value) { *to = value; }
#endif

#ifdef PUN_may_alias
typedef uintptr_t __attribute__((may_alias)) loose_bits;
typedef char *__attribute__((may_alias)) loose_text;
struct __attribute__((may_alias)) loose { data_p one; node_p two; };
static inline void copy_words(void *to, const void *from, size_t count) {
  while (count--)
    ((loose_bits *)to)[count] = ((const loose_bits *)from)[count];
}
#endif

#ifdef PUN_copies
struct other { void *x, *y; };
static inline void swap_bytes(void *a, void *b, size_t size) {
  for (unsigned char *p = a, *q = b; size--; p++, q++) {
    const unsigned char t = *p;
    *p = *q;
    *q = t;
  }
}
static inline void *duplicate(const void *from, size_t size) {
  return memmove(xmalloc(size), from, size);
}
static inline data_p through_bytes(data_p d) {
  unsigned char bytes[3 + sizeof d];
  data_p back;
  memmove(bytes + 3, &d, sizeof d);
  memmove(&back, bytes + 3, sizeof d);
  return back;
}
static inline data_p through_realloc(data_p d, node_p n) {
  pair_p one = xmalloc(sizeof *one);
  one->first = d;
  one->second = n;
  struct { struct pair pair; data_p more; } *longer = realloc(one, sizeof *longer);
  d = longer->pair.first;
  free(longer);
  return d;
}
#endif

#ifdef PUN_function_casts
typedef void (*visitor)(void *, void *);
static data_p get_data(node_p n) { return n->data; }
static data_p get_slot(const struct node *n) { return n->slots[1]; }
static void *(*const getters[2])(void *) = {(void *(*)(void *))get_data, (void *(*)(void *))get_slot};
static void set_data(node_p n, data_p d) { n->data = d; }
static void set_first(pair_p p, data_p d) { p->first = d; }
static void takes_fewer(node_p n) { n->next = n; }
static int returns_more(node_p n, data_p d) { n->slots[2] = d; return 1; }
static void takes_more(node_p n, data_p d, int unused) { n->pair.first = d; }
static visitor visitors[4] = {(visitor)set_data, (visitor)takes_fewer, (visitor)returns_more,
                              (visitor)takes_more};
static inline void visit(visitor code, void *object, void *argument) { code(object, argument); }
#endif

#ifdef PUN_pools
static inline void *from_arena(size_t size) {
  static _Alignas(16) char arena[4096];
  static size_t used;
  if (used + size > sizeof arena)
    return xmalloc(size);
  used += size;
  return arena + used - size;
}
static inline void *from_chunk(size_t size) {
  static char *next;
  static size_t left;
  if (size > left)
    next = xmalloc(left = 1024);
  void *block = next;
  next += size;
  left -= size;
  return block;
}
static inline void *with_header(size_t size) {
  const size_t header = 8 + (state >> 11 & 8);
  return (char *)xmalloc(header + size) + header;
}
/* Blocks of two pointers, which a list holds while they are free. */
static struct free_block { struct free_block *next; } *free_blocks;
static inline void *take_block(void) {
  struct free_block *block = free_blocks;
  if (!block)
    return xmalloc(sizeof(struct pair));
  free_blocks = block->next;
  return block;
}
static inline void give_block(void *p) {
  struct free_block *block = p;
  block->next = free_blocks;
  free_blocks = block;
}
#endif

#ifdef PUN_byte_arrays
static union { long double alignment; char bytes[32]; } scratch;
static inline data_p through_room(data_p d, node_p n) {
  _Alignas(8) char room[16];
  pair_p p = (pair_p)room;
  p->first = d;
  d = p->first;
  struct turned *t = (struct turned *)room;
  t->node = n;
  t->data = d;
  return t->data;
}
#endif
