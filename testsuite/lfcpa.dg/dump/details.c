/* details.c: each context has its callers, and the paper's values at each statement. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-dump=details" } */
int a, b, *x, *y;
static void set (int **p, int *value)
{
  *p = value;
}
int main (void)
{
  set (&x, &a);
  set (&y, &b);
  return *x + *y;
}
/* { dg-final { scan-dump-times {^;; Context \d+ of set$} 2 } } */
/* { dg-final { scan-dump {^;;   called from main at details.c:11, in context \d+$} } } */
/* { dg-final { scan-dump {\[\*p = value\]\s+Def = \{x\}  Kill = \{x\}  Ref = \{p, value\}  Pointee = \{a\}\s+Lin  = \{p, value\}\s+Lout = \{x\}\s+Ain  = \{p -> \{x\}, value -> \{a\}\}\s+Aout = \{x -> \{a\}\}} } } */
/* { dg-final { scan-dump -text "Def = {y}  Kill = {y}  Ref = {p, value}  Pointee = {b}" } } */
