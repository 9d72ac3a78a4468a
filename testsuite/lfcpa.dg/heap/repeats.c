/* repeats.c: a test of a member holds until something can have stored to that member. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
int a;
struct job { long runs; int *data; char *name; } *jobs[4];
static long runs_of (struct job *job) { if (!job) abort (); return job->runs; }
static void clear (struct job *job) { job->data = NULL; }
static void clear_if (struct job *job, int really) { if (really) clear (job); }
int main (int count, char **arguments)
{
  for (int i = 0; i < 4; i++)
    (jobs[i] = calloc (1, sizeof (struct job)))->data = count > i ? &a : NULL;
  struct job *job = jobs[count & 3], *other = jobs[count >> 2];
  if (!job->data)
    return 0;
  other->runs++;
  other->name = "other";
  __lfcpa_show (job->data); /* { dg-points-to "a" } */
  if (runs_of (other) > 1)
    count++;
  __lfcpa_show (job->data); /* { dg-points-to "a" } */
  clear_if (other, count);
  __lfcpa_show (job->data); /* { dg-points-to "a, null" } */

  if (!job->data)
    return 0;
  if (count & 8)
    other->data = NULL;
  __lfcpa_show (job->data); /* { dg-points-to "a, null" } */

  if (!job->data)
    return 0;
  while (count--)
    {
      __lfcpa_show (job->data); /* { dg-points-to "a, null" } */
      other->data = NULL;
    }
}
