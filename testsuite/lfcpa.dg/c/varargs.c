/* varargs.c: va_arg finds the pointers of its own call, and none of the numbers. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdarg.h>
struct box { int *p; };
int a, b, c;
static int *next (va_list list) { return va_arg (list, int *); }
static int *pick (int n, ...)
{
  va_list list, copy;
  va_start (list, n);
  va_copy (copy, list);
  va_arg (copy, int);
  int *p = next (copy);
  va_end (copy);
  va_end (list);
  return p;
}
static int *unbox (int n, ...)
{
  va_list list;
  va_start (list, n);
  struct box box = va_arg (list, struct box);
  va_end (list);
  return box.p;
}
int main (int argc, char **argv)
{
  __lfcpa_show (pick (0, argc, &a, 2.5)); /* { dg-points-to "a" } */
  __lfcpa_show (pick (0, 7, &b, &c)); /* { dg-points-to "b, c" } */
  __lfcpa_show (pick (0, 7L, 0)); /* { dg-points-to "null" } */
  __lfcpa_show (unbox (0, (struct box) { &c })); /* { dg-points-to "c" } */
}
/* { dg-final { same-assembly } } */
