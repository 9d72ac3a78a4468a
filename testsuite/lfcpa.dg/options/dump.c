/* dump.c: the option and GCC's own flag write the same dump, without GIMPLE in it. */
/* { dg-variants "-fplugin-arg-liblfcpa-dump" "-fdump-ipa-all" "-fplugin-arg-liblfcpa-dump=details" "-fdump-ipa-all-details" } */
static int pointee;
int test (void) { int *p = &pointee; return *p; }
/* { dg-final { output-exists "dump.c.*i.lfcpa" } } */
/* { dg-final { scan-dump "pointee" } } */
/* { dg-final { scan-dump-not "<bb 2>" } } */
/* { dg-final { scan-dump "Lin" } { with -fplugin-arg-liblfcpa-dump=details } } */
/* { dg-final { scan-dump "Lin" } { with -fdump-ipa-all-details } } */
/* { dg-final { scan-dump-not "Lin" } { with -fdump-ipa-all } } */
