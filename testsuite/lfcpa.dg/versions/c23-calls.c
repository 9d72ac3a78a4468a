/* In C23 `()` means no parameters, `...` can stand alone, and nullptr has a type of its own.  */
/* { dg-require-gcc 13 } */
/* { dg-options "-std=gnu2x" } */
#include <lfcpa/probe.h>
#include <stdarg.h>
static int a, b;
static int *none () { return &a; }
static int *same (int *p) { return p; }
static int *first (...)
{
  va_list rest;
  va_start (rest);
  int *p = va_arg (rest, int *);
  va_end (rest);
  return p;
}

void test (void)
{
  __lfcpa_show (none ());       /* { dg-points-to "a" } */
  __lfcpa_show (first (&b, 1)); /* { dg-points-to "b" } */
  int *(*any) () = (int *(*) ()) same;
  __lfcpa_show (((int *(*) (int *)) any) (&b)); /* { dg-points-to "b" } */
  typeof (nullptr) nothing = nullptr;
  __lfcpa_show (same (nothing)); /* { dg-points-to "null" } */
}
