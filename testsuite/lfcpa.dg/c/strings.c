/* strings.c: a literal is named for its own line. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
const char *words[] = {
  "one",
  "two",
};
int main (int argc, char **argv)
{
  const char *second = words[1];
  __lfcpa_show (second); /* { dg-points-to "string@.-5" } */
  const char *local = "three";
  __lfcpa_show (local); /* { dg-points-to "string@.-1" } */
}
/* { dg-final { same-assembly } } */
