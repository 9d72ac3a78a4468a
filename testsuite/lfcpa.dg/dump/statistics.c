/* statistics.c: what each field of the line counts. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats -fplugin-arg-liblfcpa-types=ignore" } */
#include <stdlib.h>
int a, b, row[4], *g;
static void *wrapper (void) { return malloc (4); }
static int get (int *p) { return *p; }		/* two objects */
static int other (int *p) { return 0; }
static void spin (void) { for (;;); }
int main (int count, char **arguments)
{
  int (*call) (int *) = count ? get : other;
  int *element = count ? &row[1] : count > 1 ? &row[2] : 0;
  int *first = wrapper (), *second = wrapper ();
  *element = call (&a) + get (&b);		/* one object */
  *first = 1;					/* one */
  *second = *arguments != 0;			/* one, and unknown */
  g = &a;
  g = &b;
  *g = 1;					/* one, but two for the pre-analysis */
  spin ();
  return *g;					/* not reached */
}
/* { dg-final { scan-output {^lfcpa: functions=5 exact=5 contexts=\d+ derefs=6 unknown=1 single=4 } } } */
/* { dg-final { scan-stats empty=0 targets=7 single_pre=3 targets_pre=8 unknown_pre=1 larger=0 } } */
/* { dg-final { scan-stats icalls=1 targets_icalls=2 single_icalls=0 approximated=0 work>0 } } */
