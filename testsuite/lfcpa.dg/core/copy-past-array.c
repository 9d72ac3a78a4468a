/* copy-past-array.c: a copy of unknown length goes on past the array member that it starts in. */
#include <lfcpa/probe.h>
#include <stddef.h>
#include <string.h>
struct s { int *first; char name[8]; int *p; };
int a;
void test (size_t n)
{
  struct s from = {0, "", &a}, to = {0};
  memcpy ((char *) &to + offsetof (struct s, name), (char *) &from + offsetof (struct s, name), n);
  __lfcpa_show (to.first); /* { dg-points-to "null" } */
  __lfcpa_show (to.p); /* { dg-points-to "a, null" } */
}
