/* pure-callees.c: a function that is declared pure or const changes nothing. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a;
extern int peek (int **) __attribute__ ((pure));
extern int hash (int **) __attribute__ ((const));
extern int **find (int **) __attribute__ ((pure));
int test (void)
{
  int *x = &a;
  int sum = peek (&x) + hash (&x);
  __lfcpa_show (x); /* { dg-points-to "a" } */
  __lfcpa_show (find (&x)); /* { dg-points-to-includes "unknown" } */
  return sum;
}
/* { dg-final { same-assembly } } */
