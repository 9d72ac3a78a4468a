/* current-task.c: the pointer that is used for the context switch lets nothing escape. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct list { struct task *first; };
struct task { void *stack; struct list *waiting_on; } worker;
struct queue { struct list waiters; void (*handle) (void); } q;
__attribute__ ((used)) struct task *volatile current = &worker;
void on_item (void) {}
int main (void)
{
  q.handle = on_item;
  q.waiters.first = current, current->waiting_on = &q.waiters;
  __asm__ volatile ("" ::: "memory");
  __lfcpa_show (q.handle); /* { dg-points-to "null, on_item" } */
  q.handle ();
  return 0;
}
