/* A load that the net has relaxed can still be given one of the library's handles. */
/* { dg-options "-fwhole-program" } */
#include <stdio.h>
#include <stdlib.h>
#include <lfcpa/probe.h>
int a;
struct job { long id; void *out; };
struct log { char *name; struct log *last; };
void fill (void *p, void *out) { struct job *job = p; job->out = out; }
int main (int argc, char **argv)
{
  struct log *log = malloc (argc * 16);
  fill (log, stdout);
  while (argc--)
    log = log->last;
  __lfcpa_show (log); /* { dg-points-to-includes "<FILE>" } */
  return 0;
}
