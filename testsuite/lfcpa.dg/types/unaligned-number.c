/* A narrow number that is read from bytes is no address. Words that are copied on still hold them. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stdint.h>
#include <stdlib.h>
#include <lfcpa/probe.h>
int a;
typedef uint32_t __attribute__ ((may_alias)) unaligned;
struct job { int *out; };
union value { long number; int *boxed; };
static uint32_t get (const char *from) { return *(const unaligned *) from; }
static void put (char *to, uint32_t word) { *(unaligned *) to = word; }
static void to_words (uint32_t *to, const unaligned *from, int n) { while (n--) *to++ = *from++; }

int main (int argc, char **argv)
{
  struct job *job = malloc (argc * 8), *copy = malloc (argc * 8);
  job->out = &a;
  union value value = { .number = *(unaligned *) job | 1 };
  __lfcpa_show (value.boxed); /* { dg-points-to-excludes "a" } */
  for (int at = 0; at < argc * 8; at += 4)
    put ((char *) copy + at, get ((char *) job + at));
  __lfcpa_show (copy->out); /* { dg-points-to-includes "a" } */
  struct job *aligned = malloc (argc * 8);
  to_words ((void *) aligned, (void *) job, argc * 2);
  __lfcpa_show (aligned->out); /* { dg-points-to "?, a" } */
  return 0;
}
