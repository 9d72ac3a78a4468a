/* stats-counts.c: what the fields of the statistics count. */
/* { dg-options "-fplugin-arg-liblfcpa-stats" } */
static int a, b;
static void set (int *p) { *p = 1; }
static void never_called (int *p) { *p = 2; }
int test (int *outside, int i)
{
  int *one = i ? &a : 0, *two = i ? &a : &b;
  set (&a);
  return *outside + *one + *two;
}
/* { dg-final { scan-stats functions=2 exact=2 derefs=4 unknown=1 single=2 } } */
