/* Where a union only ever holds one kind of callback, the call of the other kind is not made. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct tracer { int old; union { void (*plain) (int *); int (*full) (long, long, int *); } call; };
static int trace (long kind, long flags, int *subject)
{
  __lfcpa_show (subject); /* { dg-points-to "b" } */
  return *subject;
}
static void fire (struct tracer *tracer)
{
  if (tracer->old)
    tracer->call.plain (&a);
  else
    tracer->call.full (0, 0, &b);
}

int main (void)
{
  struct tracer tracer = { .call.full = trace };
  fire (&tracer);
  return 0;
}
