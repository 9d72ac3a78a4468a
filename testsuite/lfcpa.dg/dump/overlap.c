/* overlap.c: which pairs of a store and a load have an object in common. */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
static int a, b, *g;
int exported;
int test (int *outside, int i)
{
  int *either = i ? &a : &b, *maybe = i ? &exported : 0;
  g = &b;
  g = &a;
  *g = 1;			/* meets *either; for the pre-analysis also the load of b */
  *outside = 2;			/* meets both loads of *maybe, and *outside */
  *maybe = 3;			/* the same three */
  int *only_b = i > 1 ? &b : 0;
  return *either + *only_b + *maybe + *maybe + *outside;
}
/* { dg-final { scan-stats derefs=8 pairs=15 overlap=7 overlap_pre=8 } } */
