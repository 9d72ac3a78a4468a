/* getopt.c: getopt permutes the arguments and points optarg into them. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <unistd.h>
char name[] = "t", option[] = "-xvalue";
int main (void)
{
  char *arguments[] = { name, option, 0 };
  optarg = 0;
  getopt (2, arguments, "x:");
  __lfcpa_alias (optarg, option + 2); /* { dg-alias may } */
  return 0;
}
