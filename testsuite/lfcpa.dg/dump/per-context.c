/* per-context.c: sets counted context by context, and those with null or `?`. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" } */
static int a, b, *g;
static int get (int *p) { return *p; }
int main (int count, char **arguments)
{
  int *unset;
  if (count)
    unset = &a;
  g = &b;
  return get (unset) + get (g) + get (count > 1 ? &b : 0);
}
/* { dg-final { scan-stats derefs=1 targets=2 null=1 undefined=1 null_pre=1 undefined_pre=1 } } */
/* { dg-final { scan-stats derefs_context=3 targets_context=3 targets_context_pre=6 } } */
/* { dg-final { scan-stats null_context=1 null_context_pre=3 } } */
/* { dg-final { scan-stats undefined_context=1 undefined_context_pre=3 } } */
