/* A number or a text that goes to outside code does not take its struct along. A struct does. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct link { struct link *next; };
struct job { int *out; long count; char name[8]; struct link link; };
extern void count (long *), name (char *), enlist (struct link *);
struct job declared = { &a }, linked = { &b };
int main (int argc, char **argv)
{
  struct job *block = malloc (argc * sizeof *block);
  block->out = &c;
  count (&declared.count), name (declared.name);
  count (&block->count), name (block->name);
  enlist (&linked.link);
  __lfcpa_show (declared.out); /* { dg-points-to "a" } */
  __lfcpa_show (block->out); /* { dg-points-to "c" } */
  __lfcpa_show (linked.out); /* { dg-points-to "b, unknown" } */
  return 0;
}
