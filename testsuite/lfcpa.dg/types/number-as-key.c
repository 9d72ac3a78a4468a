/* A number in a void * is a key, and opens nothing. One that a constant shows to be an address is outside. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct job { int *out; } job = { &a };
void *slots[2];
int main (int argc, char **argv)
{
  slots[0] = &job;
  slots[1] = (void *) (intptr_t) argc;
  struct job *j = slots[argc & 1];
  j->out = &b;
  __lfcpa_show (job.out); /* { dg-points-to "a, b" } */
  struct job *device = (struct job *) (0x40000000ul + 16ul * argc);
  __lfcpa_show (device->out); /* { dg-points-to "unknown" } */
  return 0;
}
