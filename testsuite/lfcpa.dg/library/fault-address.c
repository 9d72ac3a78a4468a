/* fault-address.c: a handler writes through si_addr. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <signal.h>
#include <sys/mman.h>
static int a, b; static int **page;
static void h (int s, siginfo_t *i, void *u) { int **at = i->si_addr; mprotect (at, 4096, PROT_READ|PROT_WRITE); *at = &b; }
int main (void)
{
  struct sigaction sa = { .sa_sigaction = h, .sa_flags = SA_SIGINFO };
  sigaction (SIGSEGV, &sa, 0);
  int **page = mmap (0, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  int *p = *(int *volatile *) page;
  __lfcpa_alias (p, &b); /* { dg-alias may } */
  printf ("%d\n", p == &b);
}
