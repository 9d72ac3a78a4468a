/* types=ignore lets members meet by their bytes. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { long id; int *out; };
struct log { char *name; int *last; };
void *shared (size_t size) { static void *kept; return kept ? kept : (kept = malloc (size)); }
int main (int argc, char **argv)
{
  struct job *job = shared (argc);
  struct log *log = shared (argc);
  job->out = &a;
  log->last = &b;
  __lfcpa_show (job->out); /* { dg-points-to "?, a, b" } */
  return 0;
}
