/* Each call of a function that pops a free list makes an object. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stdlib.h>
#include <lfcpa/probe.h>
int a, b;
struct box { struct box *next; int *item; };

struct slot { struct slot *next; };
static struct slot *slots;
void *take (size_t n)
{
  struct slot *slot = slots;
  if (!slot || n > 64)
    return malloc (n > 64 ? n : 64);
  slots = slot->next;
  return slot;
}
void give (void *block) { struct slot *slot = block; slot->next = slots; slots = slot; }

static void *blocks;
void put (void *block) { *(void **) block = blocks; blocks = block; }
void *get (void) { void *block = blocks; blocks = *(void **) block; return block; }

struct conn { struct conn *next; int *buffer; };
static struct conn *idle;
struct conn *open_conn (void)
{
  struct conn *conn = idle;
  if (conn)
    idle = conn->next;
  else
    conn = calloc (1, sizeof *conn);
  return conn;
}
void close_conn (struct conn *conn) { conn->next = idle; idle = conn; }

int main (void)
{
  struct box *x = take (sizeof *x);
  x->item = &a, x->next = NULL;
  give (x);
  struct box *y = take (sizeof *y);
  y->item = &b, y->next = NULL;
  __lfcpa_show (y); /* { dg-points-to "heap@.-2" } */
  __lfcpa_show (y->item); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a" } */
  give (y);

  static long storage[16][4];
  for (int i = 0; i < 16; i++)
    put (storage[i]);
  x = get ();
  __lfcpa_show (x); /* { dg-points-to "heap@.-1" } */

  /* A cache of objects hands one out as it was given back. */
  struct conn *first = open_conn ();
  first->buffer = &a;
  close_conn (first);
  struct conn *second = open_conn ();
  __lfcpa_show (second); /* { dg-points-to "heap@.-1" } */
  __lfcpa_show (second->buffer); /* { dg-points-to-includes "a, null" } */
  return 0;
}
