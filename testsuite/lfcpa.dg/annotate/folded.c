/* Identical code folding gives one body the callers of two, so it loses its sets. It still folds
   the tables, whose members have different ones. */
/* { dg-variants "-O2 -fno-ipa-cp -fno-ipa-sra -fmerge-all-constants -fdump-ipa-icf-details" } */
/* { dg-additional-plugin "inputs/show.cc" } */
/* { dg-prune-output "^attribute: " } */
static int a, b;
static __attribute__ ((noinline)) int first (int *p) { return *p + 1; }
static __attribute__ ((noinline)) int second (int *p) { return *p + 1; }
static const char *const one = "text";
static const char *const two = "text";
static const char *const *const table_one[] = { &one, 0 };
static const char *const *const table_two[] = { &two, 0 };
int test (int i)
{
  a = b = i;
  return first (&a) + second (&b) + **table_one[i] + **table_two[i];
}
/* { dg-final { scan-ipa-dump {Semantic equality hit:(first|second)} icf } } */
/* { dg-final { scan-ipa-dump {Semantic equality hit:table_} icf } } */
/* { dg-final { scan-output {(first|second): p = none} } } */
/* { dg-final { scan-output-not {(first|second): p = \{} } } */
/* { dg-final { scan-output {global: (one|two) = \{string@} } } */
/* { dg-final { same-assembly } } */
