/* pipe-bytes.c: a struct goes through a buffer of bytes and a pipe. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
static int a, b;
struct msg { int kind; int *p; };
int main (void)
{
  int fd[2]; pipe (fd);
  struct msg m = { 1, &a }, r;
  char buf[sizeof m];
  memcpy (buf, &m, sizeof m);
  write (fd[1], buf, sizeof buf);
  read (fd[0], &r, sizeof r);
  __lfcpa_show (r.p); /* { dg-points-to-includes "a" } */
  __lfcpa_alias (r.p, &a); /* { dg-alias may } */
  printf ("%d\n", r.p == &a);
}
