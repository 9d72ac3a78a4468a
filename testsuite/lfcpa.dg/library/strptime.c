/* strptime.c: %s sets tm_zone. */
/* { dg-variants "-O0" "-O2" "-O2 -fplugin-arg-liblfcpa-types=ignore" } */
/* { dg-additional-options "-fwhole-program" } */
#define _GNU_SOURCE
#include <lfcpa/probe.h>
#include <stdio.h>
#include <time.h>
int main (void)
{
  static const char mine[] = "X";
  struct tm tm = { .tm_zone = mine };
  strptime ("1000", "%s", &tm);
  const char *z = tm.tm_zone;
  __lfcpa_show (z); /* { dg-points-to-includes "<tm text>, main::mine[0]" { without -fplugin-arg-liblfcpa-types=ignore } } { dg-points-to-includes "main::mine[0], unknown" { with -fplugin-arg-liblfcpa-types=ignore } } */
  printf ("zone %s\n", z);
}
