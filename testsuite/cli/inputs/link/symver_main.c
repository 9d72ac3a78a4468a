#include <stdio.h>
__asm__ (".symver former, api@V1");
int former (int *), api (int *), x;
extern int *last;
int main (void)
{
  int sum = api (&x) + *last;
  sum += former (&x);
  int *p = last;
  printf ("%s\n", p == &x ? "x" : "b");
  return sum + *p;
}
