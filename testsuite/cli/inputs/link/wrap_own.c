#include <stdio.h>
int a, b;
int *get (void) { return &a; }
int main (void)
{
  int *p = get ();
  printf ("%s\n", p == &b ? "b" : "a");
  return *p;
}
