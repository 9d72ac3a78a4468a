/* At p->f an object that cannot have f is dropped, and a blurred address snaps to where it fits. */
/* { dg-options "-fwhole-program" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { long id; int *out; } job = { 0, &a };
struct log { char *name; int *last; } entry = { 0, &b };
struct { int *first; char bytes[64]; } storage;
int *out_of (void *p) { struct job *j = p; return j->out; }
int main (int argc, char **argv)
{
  void *either = argc > 1 ? (void *) &job : &entry;
  struct job *j = either;
  __lfcpa_show (&j->out); /* { dg-points-to "job.out" } */
  j = (struct job *) ((char *) &job + argc);
  __lfcpa_show (&j->out); /* { dg-points-to "job.out" } */

  struct job *kept = (struct job *) storage.bytes;
  kept->out = &c;
  __lfcpa_show (out_of (argc > 2 ? kept : &job)); /* { dg-points-to-includes "a, c" } */
  return 0;
}
