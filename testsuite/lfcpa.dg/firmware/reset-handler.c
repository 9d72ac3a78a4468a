/* reset-handler.c: the vector that leads to main is no interrupt, so main's stores still kill. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
int a, b, *own, *volatile posted;
int main (void)
{
  own = &a, own = &b;
  posted = &a;
  __lfcpa_show (own);    /* { dg-points-to "b" } */
  __lfcpa_show (posted); /* { dg-points-to "a, b, null" } */
  return 0;
}
static void boot (void) { main (); }
static void tick (void) { posted = &b; }
void timer (void) __attribute__ ((weak, alias ("tick")));
__attribute__ ((used, section (".boot"))) static void (*const table[]) (void) = { boot, timer };
