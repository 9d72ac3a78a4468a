/* own-memcpy.c: the types at the call of a byte loop show that it copies from one member to
   another. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int a, b, c;
struct job { long id; int *out; } job = { 0, &a };
struct log { int *last; char *name; } entry = { &b };
int *alone = &c;
static void copy (void *to, const void *from, unsigned long size)
{
  for (unsigned long i = 0; i < size; i++)
    ((char *) to)[i] = ((const char *) from)[i];
}
int main (void)
{
  copy (&entry.last, &job.out, sizeof (int *));
  copy (&alone, &job.out, sizeof (int *));
  __lfcpa_show (entry.last); /* { dg-points-to-includes "a" } */
  __lfcpa_show (alone); /* { dg-points-to-includes "a" } */
}
