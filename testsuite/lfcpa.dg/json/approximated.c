/* approximated.c: what rests on a fallback says so. */
/* { dg-options "-fplugin-arg-liblfcpa-json -fplugin-arg-liblfcpa-budget=1" } */
static int a, b, *g;
static void set (int *p) { g = p; }
int test (void)
{
  set (&a);
  set (&b);
  return *g;
}
/* { dg-final { check-json *.json {dereferences[0]["approximated"]} {"b" in dereferences[0]["pointees"]} {named(functions, "test")["fallbacks"]} } } */
