/* A struct of the program's is never in a FILE, also if its name starts with an underscore. */
/* { dg-options "-fwhole-program" } */
#include <stdio.h>
#include <lfcpa/probe.h>
int a;
struct _bucket { int *chain; } bucket;

int main (int argc, char **argv)
{
  void *either = argc > 1 ? (void *) fopen (argv[1], "r") : &bucket;
  ((struct _bucket *) either)->chain = &a;
  __lfcpa_show (((struct _bucket *) either)->chain); /* { dg-points-to-includes "a" } { dg-points-to-excludes "<FILE>, unknown" } */
  return 0;
}
