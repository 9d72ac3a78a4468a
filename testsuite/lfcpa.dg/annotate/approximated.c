/* A set from a fallback says so. */
/* { dg-options "-fplugin-arg-liblfcpa-budget=1" } */
/* { dg-additional-plugin "inputs/show.cc" } */
/* { dg-prune-output "^attribute: " } */
static int a, b;
static int *same (int *p) { return p; }
int test (void)
{
  int *p = same (&a), *q = same (&b);
  return *p + *q;
}
/* { dg-final { attribute "test: p = {a, b} approximated" } } */
