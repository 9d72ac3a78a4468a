/* table-from-assembly.c: assembly that names the section can add entries that nobody sees. */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
int a, b;
static int *one __attribute__ ((used, section ("cells"))) = &a;
__asm__ (".pushsection cells, \"aw\"; .dc.a b; .popsection");
extern int *__start_cells[];
int main (void)
{
  __lfcpa_show (__start_cells[0]); /* { dg-points-to "unknown" } */
  return 0;
}
