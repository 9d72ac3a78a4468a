/* The bits of a member bring what that member holds, and nothing of another struct's. */
/* { dg-options "-fwhole-program" } */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b;
struct value { char *name; union { double real; int *boxed; } u; };
struct job { long id; int *out; };
struct job *as_job (void *p) { return p; }

int main (int argc, char **argv)
{
  void *block = malloc (argc * 16);
  struct value *value = block;
  value->u.boxed = &a;
  if (argc > 1)
    as_job (block)->out = &b;
  uintptr_t bits;
  memcpy (&bits, &value->u.real, sizeof bits);
  __lfcpa_show ((int *) bits); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b" } */
  return 0;
}
