/* unnamed-memory.c: where types are not trusted, the library's memory is `unknown`. */
/* { dg-variants "-fplugin-arg-liblfcpa-types=ignore" "-fno-strict-aliasing" } */
/* { dg-additional-options "-fwhole-program" } */
/* { dg-prune-output "strict-aliasing" } */
#include <errno.h>
#include <lfcpa/probe.h>
#include <stdio.h>
#include <stdlib.h>
int main (int argc, char **argv)
{
  __lfcpa_show (argv); /* { dg-points-to "unknown" } */
  __lfcpa_show (&errno); /* { dg-points-to "unknown" } */
  __lfcpa_show (stdout); /* { dg-points-to "unknown" } */
  __lfcpa_show (fopen (argv[1], "r")); /* { dg-points-to "unknown" } */
  __lfcpa_show (getenv ("A")); /* { dg-points-to "unknown" } */
}
