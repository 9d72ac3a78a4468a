/* probes.c: probes are known by name, have no effect, and give one note each. */
/* { dg-variants "-O0" "-O2" } */
void __lfcpa_show (const void *);
static int a, b, *kept;
void __lfcpa_alias (const void *p, const void *q) { kept = (int *) p; }
#define SHOW_B() __lfcpa_show (&b)
static void twice (int *p)
{
  __lfcpa_show (p); /* { dg-points-to "a, b" } */
}
void test (void)
{
  int *x = &a;
  __lfcpa_show (&x); /* { dg-points-to "test::x" } */
  __lfcpa_alias (&x, &a); /* { dg-alias no } */
  __lfcpa_show (x); /* { dg-points-to "a" } */
  __lfcpa_show (kept); /* { dg-points-to "null" } */
  SHOW_B (); /* { dg-points-to "b" } */
  twice (&a);
  twice (&b);
}
/* { dg-final { scan-output-times "note: lfcpa" 6 } } */
