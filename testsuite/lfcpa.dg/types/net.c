/* A load that types would leave with nothing reads the other members, and is counted as a pun. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-trace" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { long id; int *out; };
struct log { char *name; int *last; };
void fill (void *p) { struct job *job = p; job->out = &a; }
int *peek (void *p) { struct log *log = p; return log->last; }
int main (int argc, char **argv)
{
  void *block = malloc (argc * 16);
  fill (block);
  __lfcpa_show (peek (block)); /* { dg-points-to "a" } */
  return 0;
}
/* { dg-prune-output "lfcpa: trace" } */
/* { dg-final { scan-output {trace: pun at net.c:\d+: an access} } } */
