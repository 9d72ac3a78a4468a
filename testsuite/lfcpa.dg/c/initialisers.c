/* initialisers.c: globals start from their initialisers, and the rest of them is null. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
struct node { struct node *next; int *data[3]; void (*visit) (void); };
int a, b[4];
void visit (void) {}
struct node ring = { &ring, { &a, [2] = b + 2 }, visit };
struct node many[100] = { [10 ... 19] = { .data = { &a } } };
union { long number; int *pointer; } either = { .pointer = &a };
unsigned long integer = (unsigned long) &b[1];
int *device = (int *) 0x80000000;
int main (void)
{
  __lfcpa_show (ring.next); /* { dg-points-to "ring" } */
  __lfcpa_show (ring.data[1]); /* { dg-points-to "null" } */
  __lfcpa_show (ring.data[2]); /* { dg-points-to "b[2]" } */
  __lfcpa_show (ring.visit); /* { dg-points-to "visit" } */
  __lfcpa_show (many[19].data[0]); /* { dg-points-to "a" } */
  __lfcpa_show (many[20].data[0]); /* { dg-points-to "null" } */
  __lfcpa_show (either.pointer); /* { dg-points-to "a" } */
  int *p = (int *) integer;
  __lfcpa_show (p); /* { dg-points-to "b[1]" } */
  __lfcpa_show (device); /* { dg-points-to "unknown" } */
}
/* { dg-final { same-assembly } } */
