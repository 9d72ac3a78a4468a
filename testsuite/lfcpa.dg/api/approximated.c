/* An answer from a fallback says so. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=1" } */
/* { dg-additional-plugin "inputs/ask.cc" } */
static int a, b;
static int *same (int *p) { return p; }
static void set (int *p) { *p = 0; }
void test (void)
{
  int *p = same (&a), *q = same (&b);
  pointees_p: *p = 1; /* { dg-note "pointees: approximated <a, b>." } */
  writes: set (q);    /* { dg-note "writes: approximated <a, b>." } */
}
