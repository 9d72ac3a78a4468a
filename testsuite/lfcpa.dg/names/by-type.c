/* by-type.c: of the names of one address, the pointer's type chooses. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
typedef struct { int first; int second; } pair;
struct { pair in[2]; union { long l; char *text; } u; } s;
void test (void)
{
  void *any = &s;
  const pair *element = (pair *) &s;
  pair (*array)[2] = &s.in;
  int *member = (int *) &s;
  float *other = (float *) &s;
  char **text = &s.u.text;
  __lfcpa_show (any);     /* { dg-points-to "s" } */
  __lfcpa_show (element); /* { dg-points-to "s.in[0]" } */
  __lfcpa_show (array);   /* { dg-points-to "s.in" } */
  __lfcpa_show (member);  /* { dg-points-to "s.in[0].first" } */
  __lfcpa_show (other);   /* { dg-points-to "s" } */
  __lfcpa_show (text);    /* { dg-points-to "s.u.text" } */
}
