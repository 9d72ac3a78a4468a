/* The start of every program of generate.py, which defines SEED and MEMBERS. It includes no
   system header, since reading those would take longer than the analysis. */
typedef __SIZE_TYPE__ size_t;
typedef __UINTPTR_TYPE__ uintptr_t;
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void *, size_t), free(void *), abort(void);
void *memset(void *, int, size_t), *memmove(void *, const void *, size_t);
int printf(const char *, ...), _setjmp(void *);
void longjmp(void *, int);

typedef unsigned *data_p;
typedef data_p *slot_p;
typedef data_p *row_p; /* The first of four. */
typedef struct node *node_p;
typedef struct pair *pair_p;
typedef struct link *link_p; /* Always the link of a node. */
typedef node_p (*code_p)(node_p, slot_p, data_p);
struct pair { data_p first; node_p second; };
struct link { link_p peer; };
struct boxed { data_p inner; };
union cell { data_p pointer, one[1]; uintptr_t bits; void *any; struct boxed boxed; };
struct node { MEMBERS };

#define TAG(p) ((uintptr_t)(p) | 1)
#define UNTAG(bits) ((data_p)((bits) & ~(uintptr_t)3))
#define HIDE(p) ({ __auto_type hidden = (p); __asm__("" : "+r"(hidden)); hidden; })
#define OWNER(p) ((node_p)((char *)(p) - __builtin_offsetof(struct node, link)))

static unsigned state = SEED * 2654435761u, sum, fuel = 60;
static unsigned g0 = 1, g1 = 2, g2 = 3;
static data_p borrowed = &g2; /* Can point to a local of any active call. */
static void *handler;

static inline int coin(void) { return (state = state * 1664525u + 1013904223u) >> 16 & 1; }
static inline int burn(void) { return fuel && (coin() || coin()) && fuel--; }
static inline void use(unsigned value) { sum = sum * 31 + value; coin(); }

static inline data_p same(data_p p) { return p; }
static inline data_p either(data_p a, data_p b) { return state >> 12 & 1 ? a : b; }
static inline struct pair join(data_p d, node_p n) { return (struct pair){d, n}; }
static inline node_p second_of(struct pair p) { return p.second; }
static inline node_p follow(node_p n, unsigned k) { return k ? follow(n->next, k - 1) : n; }
static inline node_p or_self(node_p n) { return n->maybe ? n->maybe : n; }
static inline void put(slot_p to, data_p d) { *to = d; }
static inline void swap(slot_p a, slot_p b) { data_p t = *a; *a = *b; *b = t; }

static inline void maybe_jump(void) {
  if (handler && coin())
    longjmp(handler, 1);
}

static inline node_p attempt(code_p code, node_p n, slot_p s, data_p d) {
  long buffer[128];
  void *const outer = handler;
  const data_p was = borrowed;
  node_p volatile result = n;
  handler = buffer;
  if (!_setjmp(buffer))
    result = code(n, s, d);
  handler = outer;
  borrowed = was;
  return result;
}

static inline data_p pick(unsigned skip, ...) {
  __builtin_va_list list;
  __builtin_va_start(list, skip);
  data_p p = __builtin_va_arg(list, data_p);
  while (skip--)
    p = __builtin_va_arg(list, data_p);
  __builtin_va_end(list);
  return p;
}

static inline void copy_bytes(void *to, const void *from, size_t size) {
  for (size_t i = 0; i < size; i++)
    ((char *)to)[i] = ((const char *)from)[i];
}

static inline void *xmalloc(size_t size) {
  void *p = malloc(size);
  if (!p)
    abort();
  return p;
}
static inline void *xzalloc(size_t size) { return memset(xmalloc(size), 0, size); }
static inline void allocate_data(data_p *out) { *out = xmalloc(sizeof **out); }
static void *(*allocator)(size_t) = SEED % 2 ? xmalloc : malloc;

static inline data_p through_heap(data_p a, data_p b) {
  data_p *cells = malloc(sizeof a);
  cells[0] = a;
  cells = realloc(cells, 2 * sizeof a);
  cells[1] = b;
  data_p chosen = cells[state >> 14 & 1];
  free(cells);
  return chosen;
}

static void init(node_p n, data_p d, code_p code) {
  n->value = n->flag = n->mode = 5;
  for (int i = 0; i < 4; i++) {
    n->numbers[i] = n->text[i] = i;
    n->slots[i] = n->grid[0][i] = n->grid[1][i] = d;
  }
  n->data = n->cell.pointer = d;
  n->slot = &n->data;
  n->next = n->children[0] = n->children[1] = n;
  n->maybe = 0;
  n->code = code;
  n->pair = join(d, n);
  n->pairs[0] = n->pair;
  n->pairs[1] = n->pair;
  n->link.peer = &n->link;
}
