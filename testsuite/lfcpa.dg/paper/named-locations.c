/* named-locations.c: the figure of pointer expressions and their named locations, and the lval
   and rval columns of the table that goes with it. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper" } */
/* { dg-variants "-O0" "-O2" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
typedef struct B { int n; struct B *f; } sB;
typedef struct A { int n; struct B g; } sA;
static sA *a;
static sB *x, *y, b;
sB *test (void)
{
  a = (sA *) malloc (sizeof (sA));
  y = &a->g;
  b.f = y;
  x = &b;

  /* lval (α) is rval (&α). */
  __lfcpa_show (&x); /* { dg-points-to "x" } */
  __lfcpa_show (&a); /* { dg-points-to "a" } */
  __lfcpa_show (&*a); /* { dg-points-to "o_13" } */
  __lfcpa_show (&*x); /* { dg-points-to "b" } */
  __lfcpa_show (&*y); /* { dg-points-to "o_13.g" } */
  __lfcpa_show (&b.f); /* { dg-points-to "b.f" } */
  __lfcpa_show (&a->g); /* { dg-points-to "o_13.g" } */
  __lfcpa_show (&y->f); /* { dg-points-to "o_13.g.f" } */
  __lfcpa_show (&x->f); /* { dg-points-to "b.f" } */
  __lfcpa_show (&x->f->f); /* { dg-points-to "o_13.g.f" } */

  __lfcpa_show (x); /* { dg-points-to "b" } */
  __lfcpa_show (a); /* { dg-points-to "o_13" } */
  __lfcpa_show (b.f); /* { dg-points-to "o_13.g" } */
  __lfcpa_show (y->f); /* { dg-points-to "?" } */
  __lfcpa_show (x->f); /* { dg-points-to "o_13.g" } */
  __lfcpa_show (x->f->f); /* { dg-points-to "?" } */
  return x->f->f;
}
