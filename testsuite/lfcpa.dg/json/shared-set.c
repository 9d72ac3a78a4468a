/* shared-set.c: a large set is stored once, however many dereferences have it. */
/* { dg-options "-fplugin-arg-liblfcpa-json" } */
#define TEN(f, n) f (n##0) f (n##1) f (n##2) f (n##3) f (n##4) f (n##5) f (n##6) f (n##7) f (n##8) f (n##9)
#define ALL(f) TEN (f, 1) TEN (f, 2) TEN (f, 3) TEN (f, 4) TEN (f, 5)
#define DEFINE(n) static int v##n;
#define ADDRESS(n) &v##n,
#define WRITE(n) *p = n;
ALL (DEFINE)
static int *const table[] = { ALL (ADDRESS) };
void test (int i)
{
  int *p = table[i];
  ALL (WRITE)
}
/* { dg-final { check-json *.json {len(dereferences) == 50} {len(sets) == 1} {len(locations) == 50} } } */
