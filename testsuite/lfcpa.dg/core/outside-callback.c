/* outside-callback.c: outside code may call any function that it holds, at any later call. */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
static int a, b, *g;
void enlist (void (*) (int *));
void outside (void);
static void callback (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "unknown" } */
  g = &b;
}
int main (void)
{
  enlist (callback);
  g = &a;
  __lfcpa_show (g); /* { dg-points-to "a" } */
  outside ();
  __lfcpa_show (g); /* { dg-points-to "a, b" } */
  return 0;
}
