/* same-name.c: a function of the program that shares a library function's name has no model. */
/* { dg-additional-options "-fno-builtin" } */
#include <lfcpa/probe.h>
static int a;
int getline (int **);
int *send (int);
static char *strchr (const char *text, int c) { return (char *) &a; }
void test (void)
{
  int *p = &a;
  getline (&p);
  __lfcpa_show (p);               /* { dg-points-to "a, unknown" } */
  __lfcpa_show (send (1));        /* { dg-points-to "unknown" } */
  __lfcpa_alias (strchr ("", 0), &a); /* { dg-alias must } */
}
