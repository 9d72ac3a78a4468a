/* The link's sets are streamed to the partitions, where code is generated. */
/* { dg-do run } */
/* { dg-variants "-O0 -flto" "-O2 -fno-ipa-cp -fno-ipa-sra -flto -flto-partition=max" } */
/* { dg-additional-sources "link-time-other.c" } */
/* { dg-additional-plugin "inputs/show.cc" } */
/* { dg-prune-output "^attribute: " } */
int a, b, *last;
int *remember (int *);
int main (void) { return *remember (&a) + *remember (&b) + *last; }
/* { dg-final { attribute "remember: p = {a, b}" } } */
/* { dg-final { attribute "remember: return = {a, b}" } } */
/* { dg-final { scan-output {global: last = \{a, b, null\}} } } */
/* { dg-final { same-assembly } } */
