/* A message is copied into a ring of bytes and out again, with a size known at run time. */
/* { dg-options "-fwhole-program" } */
#include <string.h>
#include <lfcpa/probe.h>
struct queue { char *in, *out; size_t size; };
struct msg { void (*handle) (int *); int *data; long seq; };
int sample; void on_sample (int *p) {}
static char ring[4 * sizeof (struct msg)];
void post (struct queue *q, const void *m) { memcpy (q->in, m, q->size); q->in += q->size; }
void fetch (struct queue *q, void *m) { memcpy (m, q->out, q->size); q->out += q->size; }
int main (void)
{
  struct queue q = { ring, ring, sizeof (struct msg) };
  struct msg sent = { on_sample, &sample, 7 }, got;
  post (&q, &sent);
  fetch (&q, &got);
  __lfcpa_show (got.handle); /* { dg-points-to-includes "on_sample" } { dg-points-to-excludes "sample, unknown" } */
  got.handle (got.data);
  return 0;
}
