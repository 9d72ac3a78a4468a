/* The copies that inlining and cloning make keep a set that covers them. */
/* { dg-variants "-O2 -fipa-cp-clone -fno-ipa-sra" "-O3 -fno-ipa-sra" } */
/* { dg-additional-plugin "inputs/show.cc" } */
/* { dg-prune-output "^attribute: " } */
static volatile int a[8], b[8];
static __attribute__ ((noinline)) int cloned (volatile int *p, int step) { return p[step]; }
static inline int inlined (int which)
{
  volatile int *volatile local = which ? a : b;
  return *local;
}
int test (int n) { return cloned (a, 3) + cloned (b, 3) + inlined (n); }
/* { dg-final { scan-assembler {cloned\.constprop} } } */
/* { dg-final { scan-output-not {cloned: p = (?!\{a\[0\], b\[0\]\}|none)} } } */
/* { dg-final { scan-output {test: local = \{(\?, )?a\[0\], b\[0\]\}} } } */
/* { dg-final { same-assembly } } */
