/* FreeRTOS as a library: each task has its own argument, each queue its own messages, and each
   timer its own identifier. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
typedef struct QueueDefinition *Queue;
typedef struct tmrTimerControl *Timer;
long xTaskCreate (void (*) (void *), const char *, unsigned, void *, unsigned long, void **);
Queue xQueueGenericCreate (unsigned long, unsigned long, unsigned char);
long xQueueGenericSend (Queue, const void *, unsigned, long);
long xQueueReceive (Queue, void *, unsigned);
Timer xTimerCreate (const char *, unsigned, long, void *, void (*) (Timer));
void *pvTimerGetTimerID (Timer);
long xTimerPendFunctionCall (void (*) (void *, unsigned), void *, unsigned, unsigned);
void vTaskStartScheduler (void);

struct message { char tag[8]; void (*handle) (void); int *data; };
static Queue messages, pointers;
int a, b, c, d, e, f;
void on_a (void) {}

static void producer (void *argument)
{
  __lfcpa_show (argument); /* { dg-points-to "a" } */
  struct message sent = { "a", on_a, argument };
  int *plain = &c;
  xQueueGenericSend (messages, &sent, 0, 0);
  xQueueGenericSend (pointers, &plain, 0, 0);
}

static void consumer (void *argument)
{
  __lfcpa_show (argument); /* { dg-points-to "b" } */
  struct message got = { "", 0, 0 };
  int *plain = 0;
  xQueueReceive (messages, &got, 0);
  xQueueReceive (pointers, &plain, 0);
  __lfcpa_show (got.handle); /* { dg-points-to-includes "on_a" } { dg-points-to-excludes "a, c, unknown" } */
  __lfcpa_show (got.data);   /* { dg-points-to-includes "a" } { dg-points-to-excludes "on_a, c, unknown" } */
  __lfcpa_show (plain);      /* { dg-points-to-includes "c" } { dg-points-to-excludes "a, on_a, unknown" } */
}

static void blink (Timer timer)
{
  __lfcpa_show (pvTimerGetTimerID (timer)); /* { dg-points-to "d, null" } */
}

static void other (Timer timer) {}

static void pended (void *argument, unsigned number)
{
  __lfcpa_show (argument); /* { dg-points-to "f" } */
}

int main (void)
{
  messages = xQueueGenericCreate (4, sizeof (struct message), 0);
  pointers = xQueueGenericCreate (4, sizeof (int *), 0);
  xTaskCreate (producer, "producer", 100, &a, 1, 0);
  xTaskCreate (consumer, "consumer", 100, &b, 1, 0);
  xTimerCreate ("blink", 10, 1, &d, blink);
  xTimerCreate ("other", 10, 1, &e, other);
  xTimerPendFunctionCall (pended, &f, 0, 0);
  vTaskStartScheduler ();
  return 0;
}
