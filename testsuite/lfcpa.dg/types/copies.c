/* A copy moves each member to the same member, and to another only where the types change. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { long id; int *out; };
struct log { char *name; int *last; };
void by_bytes (char *to, const char *from, size_t n) { while (n--) *to++ = *from++; }
void by_words (long *to, const long *from, size_t n) { while (n--) *to++ = *from++; }
struct log *as_log (void *p) { return p; }

int main (int argc, char **argv)
{
  void *block = malloc (argc * 16);
  struct job *from = block;
  from->out = &a;
  if (argc > 2)
    as_log (block)->last = &b;

  struct job *whole = malloc (argc * 16), *bytes = malloc (argc * 16), *words = malloc (argc * 16);
  memcpy (whole, from, argc * 16);
  by_bytes ((char *) bytes, block, argc * 16);
  by_words ((long *) words, block, argc * 2);
  __lfcpa_show (whole->out); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  __lfcpa_show (bytes->out); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  __lfcpa_show (words->out); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */

  struct job job = { 0, &a };
  struct log entry = { 0, &c };
  if (argc > 1)
    memcpy (&entry, &job, sizeof entry);
  __lfcpa_show (entry.last); /* { dg-points-to-includes "a, c" } */
  return 0;
}
