/* atomics.c: atomic operations are loads and stores. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdatomic.h>
struct three { int *p, *q, *r; };
int a, b, c, row[4];
int main (void)
{
  _Atomic (int *) cell;
  atomic_store (&cell, &a);
  int *old = atomic_exchange (&cell, &b);
  __lfcpa_show (old); /* { dg-points-to "a" } */
  int *expected = &a;
  atomic_compare_exchange_strong (&cell, &expected, &c);
  __lfcpa_show (expected); /* { dg-points-to "a, b" } */
  int *now = atomic_load (&cell);
  __lfcpa_show (now); /* { dg-points-to "b, c" } */
  int *plain = row;
  int *moved = __sync_add_and_fetch (&plain, sizeof (int));
  __lfcpa_show (moved); /* { dg-points-to "row[*]" } */
  __lfcpa_show (__sync_val_compare_and_swap (&plain, row, &a)); /* { dg-points-to "row[*]" } */
  __lfcpa_show (plain); /* { dg-points-to "a, row[*]" } */
  struct three from = { &a, &b, &c }, to;
  __atomic_load (&from, &to, __ATOMIC_SEQ_CST);
  __lfcpa_show (to.q); /* { dg-points-to "b" } */
}
/* { dg-final { same-assembly } } */
