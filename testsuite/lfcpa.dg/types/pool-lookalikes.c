/* A function with a pool's shape is no allocator if its memory is reached in other ways too. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a;
struct box { struct box *next; int *item; };

static char log[512];
static size_t logged;
void *append (size_t n) { void *p = log + logged; logged += n; return p; }

struct vector { char *data, *end; };
void *grow (struct vector *v, size_t n) { char *p = v->end; v->end += n; return p; }
void *at (struct vector *v, size_t offset) { return v->data + offset; }

static char stack[512], *top = stack;
void *push (size_t n) { char *p = top; top += n; return p; }
void *pop (size_t n) { top -= n; return top; }

static char ring[512];
static size_t head, tail;
void *produce (size_t n) { void *p = ring + head; head += n; return p; }
void *consume (size_t n) { void *p = ring + tail; tail += n; return p; }

static void *queue;
void enqueue (void *item) { *(void **) item = queue; queue = item; }
void *dequeue (void) { void *item = queue; queue = *(void **) item; return item; }

static struct box tasks[8];
static void *unused;
void release (void *task) { *(void **) task = unused; unused = task; }
void *acquire (void) { void *task = unused; unused = *(void **) task; return task; }

struct reader { char *next; };
void *field (struct reader *r, size_t n) { char *p = r->next; r->next += n; return p; }

static char image[512];
static size_t total;
void *read_at (size_t offset, size_t n) { total += n; return &image[offset]; }

struct header { int *owner; };
static char blocks[512], *last = blocks;
void *owned (size_t n)
{
  struct header *h = (struct header *) last;
  last += sizeof *h + n;
  h->owner = &a;
  return h + 1;
}

#define FILL(p) (((struct box *) (p))->item = &a)
#define ITEM(p) (((struct box *) (p))->item)

int main (int argc, char **argv)
{
  const size_t size = sizeof (struct box);
  FILL (append (size));
  __lfcpa_show (ITEM (log)); /* { dg-points-to-includes "a" } */

  struct vector v;
  v.data = v.end = malloc (512);
  FILL (grow (&v, size));
  __lfcpa_show (ITEM (at (&v, 0))); /* { dg-points-to-includes "a" } */

  FILL (push (size));
  __lfcpa_show (ITEM (pop (size))); /* { dg-points-to-includes "a" } */

  FILL (produce (size));
  __lfcpa_show (ITEM (consume (size))); /* { dg-points-to-includes "a" } */

  struct box *job = malloc (size);
  enqueue (job);
  FILL (dequeue ());
  __lfcpa_show (job->item); /* { dg-points-to-includes "a" } */

  for (int i = 0; i < 8; i++)
    release (&tasks[i]);
  FILL (acquire ());
  __lfcpa_show (tasks[argc].item); /* { dg-points-to-includes "a" } */

  char message[64];
  struct box sent = { NULL, &a };
  memcpy (message, &sent, size);
  struct reader r = { message };
  __lfcpa_show (ITEM (field (&r, size))); /* { dg-points-to-includes "a" } */

  FILL (read_at (0, size));
  __lfcpa_show (ITEM (read_at (0, size))); /* { dg-points-to-includes "a" } */

  __lfcpa_show (((struct header *) owned (size))[-1].owner); /* { dg-points-to-includes "a" } */
  return 0;
}
