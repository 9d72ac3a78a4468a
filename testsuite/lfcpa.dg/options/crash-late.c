/* crash-late.c: a crash that cannot be undone stops the compilation, and says why. */
/* { dg-additional-plugin "@here@/inputs/bad-client.cc" } */
/* { dg-error "the plugin crashed while answering a query" "" { target *-*-* } 0 } */
/* { dg-prune-output "the compilation stops" } */
/* { dg-final { output-exists-not *.s } } */
int test (int *p) { return *p; }
