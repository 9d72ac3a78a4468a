/* A function that copies one byte from a member to a member is not the program's own memcpy. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
struct parser { int *state; char mode; };
struct step { int *input; char mode; };
static void adopt (struct parser *parser, struct step *step, int depth) { parser->mode = step->mode; }

int main (void)
{
  struct parser parser = { &a };
  struct step step = { &b };
  adopt (&parser, &step, 8);
  __lfcpa_show (parser.state); /* { dg-points-to "a" } */
  return 0;
}
