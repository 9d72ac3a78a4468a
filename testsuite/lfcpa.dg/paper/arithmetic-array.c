/* arithmetic-array.c: the upper half of the figure of pointer arithmetic. `&q[3] + 5` is q.8,
   as the figure has it, where the paper's text says T. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static char ***t, **s;
static char *q[10], p;
void test (int i)
{
  t = &s;
  s = &q[3];
  q[8] = &p;
  __lfcpa_show (t); /* { dg-points-to "s" } */
  __lfcpa_show (s); /* { dg-points-to "q.3" } */

  __lfcpa_show (&*(*t + 5)); /* { dg-points-to "q.8" } */
  __lfcpa_show (&*(s + 5)); /* { dg-points-to "q.8" } */
  __lfcpa_show (&*(&q[3] + 5)); /* { dg-points-to "q.8" } */
  __lfcpa_show (&q[8]); /* { dg-points-to "q.8" } */

  __lfcpa_show (*(*t + 5)); /* { dg-points-to "p" } */
  __lfcpa_show (*(s + 5)); /* { dg-points-to "p" } */
  __lfcpa_show (*(&q[3] + 5)); /* { dg-points-to "p" } */
  __lfcpa_show (q[8]); /* { dg-points-to "p" } */

  __lfcpa_show (s - 2); /* { dg-points-to "q.1" } */
  __lfcpa_show (s + i); /* { dg-points-to "q.⊥" } */
}
