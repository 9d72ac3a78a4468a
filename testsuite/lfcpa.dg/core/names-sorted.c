/* names-sorted.c: names are sorted by their bytes. */
#include <lfcpa/probe.h>
static int Z, _u, a, a10, a2, z;
void test (int i)
{
  int *never, *all[] = { &z, 0, &a2, &a10, never, &a, &_u, &Z };
  __lfcpa_show (all[i]); /* { dg-note {lfcpa: \{\?, Z, _u, a, a10, a2, null, z\}} } */
}
