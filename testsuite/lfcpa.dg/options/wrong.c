/* wrong.c: each wrong option is an error that names it and lists the choices. */
/* { dg-options "-fplugin-arg-liblfcpa-stat -fplugin-arg-liblfcpa-model=flat -fplugin-arg-liblfcpa-budget=-1" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-budget=99999999999999999999999 -fplugin-arg-liblfcpa-budget=10k" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-liveness -fplugin-arg-liblfcpa-embed=yes" } */
/* { dg-additional-options "-fplugin-arg-liblfcpa-allocator=a,,b -fplugin-arg-liblfcpa-dump=all" } */
/* { dg-error "unknown option '-fplugin-arg-liblfcpa-stat'; the options are dump.*, stats, trace, model" "" { target *-*-* } 0 } */
/* { dg-error "bad value 'flat' for '-fplugin-arg-liblfcpa-model'; use model=addressable.paper" "" { target *-*-* } 0 } */
/* { dg-error "bad value '-1' for '-fplugin-arg-liblfcpa-budget'" "" { target *-*-* } 0 } */
/* { dg-error "bad value '9+' for" "" { target *-*-* } 0 } */
/* { dg-error "bad value '10k' for" "" { target *-*-* } 0 } */
/* { dg-error "liveness' needs a value; use liveness=on.off" "" { target *-*-* } 0 } */
/* { dg-error "embed' takes no value" "" { target *-*-* } 0 } */
/* { dg-error "bad value 'a,,b' for" "" { target *-*-* } 0 } */
/* { dg-error "bad value 'all' for" "" { target *-*-* } 0 } */
/* { dg-error "failed to initialize plugin" "" { target *-*-* } 0 } */
int unit;
