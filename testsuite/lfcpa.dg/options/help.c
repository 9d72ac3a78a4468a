/* help.c: help lists every option. */
/* { dg-options "-fplugin-arg-liblfcpa-help" } */
/* { dg-prune-output "lfcpa .*Options|^  [a-z]" } */
int unit;
/* { dg-final { scan-output "dump.*stats.*model=addressable.paper.*budget=N.*liveness.*allocator.*json.*annotate.*optimize.*embed.*help" } } */
