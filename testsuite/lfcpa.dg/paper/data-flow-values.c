/* data-flow-values.c: the figures of the extractor functions and of the final round, as the
   detailed dump gives them. GIMPLE reads a statement's operands into temporaries first, so Ref,
   Lin and Ain stand at the first part of a statement and the rest at its last. */
/* { dg-options "-fplugin-arg-liblfcpa-model=paper -fdump-ipa-all-details" } */
#include <stdlib.h>
typedef struct B { int n; struct B *f; } sB;
typedef struct A { int n; struct B g; } sA;
static sA *a;
static sB *x, *y, b;
int main (void)
{
  a = (sA *) malloc (sizeof (sA));
  y = &a->g;
  b.f = y;
  x = &b;
  return x->f->f->n;
}
/* { dg-final { scan-dump {Def = \{a\} +Kill = \{a\} [^\n]*Pointee = \{o_12\}} } } */
/* { dg-final { scan-dump {Def = \{y\} +Kill = \{y\} [^\n]*Pointee = \{o_12\.g\}} } } */
/* { dg-final { scan-dump {Def = \{b\.f\} +Kill = \{b\.f\} [^\n]*Pointee = \{o_12\.g\}} } } */
/* { dg-final { scan-dump {Def = \{x\} +Kill = \{x\} +Ref = \{\} +Pointee = \{b\}} } } */

/* The paper prints an empty Ref for `b.f = y`, but y is read there. */
/* { dg-final { scan-dump {Ref = \{a\}[^\n]*\n *Lin += \{a, o_12\.g\.f\}} } } */
/* { dg-final { scan-dump {Ref = \{y\}[^\n]*\n *Lin += \{o_12\.g\.f, y\}} } } */
/* { dg-final { scan-dump {Ref = \{x\}[^\n]*\n *Lin += \{b\.f, o_12\.g\.f, x\}} } } */

/* { dg-final { scan-dump -text "Ain  = {o_12.g.f -> {?}}" } } */
/* { dg-final { scan-dump -text "Aout = {a -> {o_12}, o_12.g.f -> {?}}" } } */
/* { dg-final { scan-dump -text "Aout = {o_12.g.f -> {?}, y -> {o_12.g}}" } } */
/* { dg-final { scan-dump -text "Aout = {b.f -> {o_12.g}, o_12.g.f -> {?}}" } } */
/* { dg-final { scan-dump -text "Aout = {b.f -> {o_12.g}, o_12.g.f -> {?}, x -> {b}}" } } */
/* { dg-final { scan-dump -text "Aout = {}" } } */
