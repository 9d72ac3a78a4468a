/* GCC's dumps show our sets. Alone, it has "nonlocal" for both pointers. */
/* { dg-options "-fdump-tree-alias-alias -fdump-tree-optimized-alias -fopt-info-ipa" } */
#define APART __attribute__ ((noinline, noclone))
/* { dg-message "optimized: lfcpa: sets for 2 pointers and 2 calls in test" "" { target *-*-* } 0 } */
/* { dg-prune-output "optimized: " } */
static int a, b;
static APART int *same (int *p) { return p; }
void test (void)
{
  int *p = same (&a), *q = same (&b);
  *p = 1;
  *q = 2;
}
/* { dg-final { scan-tree-dump-times {^[pq]_\d+, (?:points-to NULL, )?points-to vars: \{ D\.\d+ \}} 2 alias } } */
/* { dg-final { scan-tree-dump {# PT = (?:null )?\{ D\.\d+ \} \(nonlocal\)\n  p_} optimized } } */
