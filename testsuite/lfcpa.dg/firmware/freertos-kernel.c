/* A kernel with FreeRTOS's names and a body: its queues come from one array and go through one
   copy, and yet stay apart, as do the arguments of its tasks. */
/* { dg-options "-fwhole-program" } */
#include <string.h>
#include <lfcpa/probe.h>

static char heap[4096], *next = heap;
void *pvPortMalloc (size_t size) { return (next += size) - size; }

struct queue { char *slot; size_t size; };
static void prvInitialiseNewQueue (struct queue *q, char *slot, size_t size)
{
  q->slot = slot, q->size = size;
}
struct queue *xQueueGenericCreate (size_t length, size_t size, int kind)
{
  struct queue *q = pvPortMalloc (sizeof *q + size);
  prvInitialiseNewQueue (q, (char *) (q + 1), size);
  return q;
}
static void prvCopyDataToQueue (struct queue *q, const void *m) { memcpy (q->slot, m, q->size); }
void xQueueGenericSend (struct queue *q, const void *m) { prvCopyDataToQueue (q, m); }
void xQueueReceive (struct queue *q, void *m) { memcpy (m, q->slot, q->size); }

struct task { void **stack; };
__attribute__ ((used)) struct task *volatile pxCurrentTCB;
void xTaskCreate (void (*run) (void *), const char *name, size_t size, void *argument)
{
  struct task *task = pvPortMalloc (sizeof *task);
  task->stack = pvPortMalloc (size);
  task->stack[0] = run, task->stack[1] = argument;
  pxCurrentTCB = task;
}

static struct queue *first, *second;
int a, b;

static void one (void *argument)
{
  __lfcpa_show (argument); /* { dg-points-to "a" } */
  int *sent = argument, *got = 0;
  xQueueGenericSend (first, &sent);
  xQueueReceive (second, &got);
  __lfcpa_show (got); /* { dg-points-to-includes "b" } { dg-points-to-excludes "a, unknown" } */
}

static void two (void *argument)
{
  __lfcpa_show (argument); /* { dg-points-to "b" } */
  int *sent = argument;
  xQueueGenericSend (second, &sent);
}

int main (void)
{
  first = xQueueGenericCreate (1, sizeof (int *), 0);
  second = xQueueGenericCreate (1, sizeof (int *), 0);
  xTaskCreate (one, "one", 64, &a);
  xTaskCreate (two, "two", 64, &b);
  return 0;
}
