/* The same after GCC's own optimizers: inlining copies a statement, and folding shares one. */
/* { dg-variants "-O2 -fno-ipa-cp -fno-ipa-sra" "-O2 -fno-ipa-cp -fno-ipa-sra --param=ggc-min-expand=0 --param=ggc-min-heapsize=0" } */
/* { dg-additional-plugin "inputs/ask.cc" } */
static volatile int a, b, *volatile global = &a;
static __attribute__ ((noinline)) void untouched (volatile int *p)
{
  late_pointees_p: *p = 1; /* { dg-note "pointees: exact <a>." } */
}
static inline void inlined (volatile int *q)
{
  late_pointees_q: *q = 2; /* { dg-note "pointees: unknown <anything>." } */
}
static __attribute__ ((noinline)) void one (volatile int *r)
{
  late_pointees_r: *r = 3; /* { dg-note "pointees: unknown <anything>." } */
}
static __attribute__ ((noinline)) void two (volatile int *r)
{
  late_pointees_r: *r = 3;
}
void test (void)
{
  untouched (&a);
  inlined (global);
  one (&a);
  two (&b);
}
