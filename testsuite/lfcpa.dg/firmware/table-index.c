/* table-index.c: an index from either bound can reach any entry, and members stay apart. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
struct command { int *in, *out; };
int a, b, c, d;
static struct command one __attribute__ ((used, section ("commands"))) = { &a, &b };
static struct command two __attribute__ ((used, section ("commands"))) = { &c, &d };
extern struct command __start_commands[], __stop_commands[];
static struct command *last = __stop_commands - 1;
int main (void)
{
  __lfcpa_show (__start_commands[1].in); /* { dg-points-to "a, c" } */
  __lfcpa_show (last->out);              /* { dg-points-to "b, d" } */
  return 0;
}
