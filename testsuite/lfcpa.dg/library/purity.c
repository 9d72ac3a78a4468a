/* purity.c: a pure or const function changes nothing, and may return what it was given. */
#include <lfcpa/probe.h>
static int a;
__attribute__ ((pure)) int *look (int **);
__attribute__ ((const)) int *choose (int *, int);
void test (void)
{
  int *p = &a;
  int *found = look (&p);
  __lfcpa_show (p);         /* { dg-points-to "a" } */
  __lfcpa_alias (found, p); /* { dg-alias may } */
  int local;
  __lfcpa_alias (choose (&local, 1), &local); /* { dg-alias may } */
}
