/* shared-mapping.c: a child process writes a shared anonymous mapping. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <unistd.h>
#include <sys/mman.h>
#include <sys/wait.h>
static int a, b;
int main (void)
{
  int **slot = mmap (0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  *slot = &a;
  if (fork () == 0) { *slot = &b; _exit (0); }
  wait (0);
  int *p = *slot;
  __lfcpa_show (p); /* { dg-points-to-includes "b" } */
  printf ("p is %s\n", p == &b ? "b" : "a");
}
