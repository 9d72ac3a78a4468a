/* failed-translation.c: a function that cannot be translated is outside code, even with -Werror. */
/* { dg-options "-Werror -fwhole-program" } */
/* { dg-additional-plugin "@here@/inputs/spoil-body.cc" } */
#include <lfcpa/probe.h>
int a, b, *named = &a, *unnamed = &a;
static void spoiled (int **p) /* { dg-warning "internal failure while translating 'spoiled'" } */
{
  *p = named = &b;
  __lfcpa_show (p); /* { dg-points-to "unknown" } */
}
int main (void)
{
  int *given = &a;
  spoiled (&given);
  __lfcpa_show (given); /* { dg-points-to-includes "unknown" } */
  __lfcpa_show (named); /* { dg-points-to-includes "unknown" } */
  __lfcpa_show (unnamed); /* { dg-points-to "a" } */
}
