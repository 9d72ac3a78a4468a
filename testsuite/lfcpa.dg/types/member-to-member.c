/* member-to-member.c: memcpy from one struct's member to another's brings the value along. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O0 -fno-builtin" "-O2" } */
#include <lfcpa/probe.h>
#include <string.h>
int a, b;
struct job { long id; int *out; } job = { 0, &a };
struct log { int *last; char *name; } named = { &b }, tail = { &b }, pointed = { &b }, sent = { &b };
int main (int count, char **arguments)
{
  memcpy (&named.last, &job.out, sizeof job.out);
  __lfcpa_show (named.last); /* { dg-points-to "a" } */
  memcpy (&tail.last, &job.out, count);
  __lfcpa_show (tail.last); /* { dg-points-to-includes "a" } */

  struct job *from = &job;
  struct log *to = &pointed;
  memcpy (&to->last, &from->out, sizeof from->out);
  __lfcpa_show (to->last); /* { dg-points-to "a" } */

  char bytes[16];
  to = &sent;
  memcpy (bytes, &from->out, sizeof from->out);
  memcpy (&to->last, bytes, sizeof to->last);
  __lfcpa_show (to->last); /* { dg-points-to "a" } */
}
