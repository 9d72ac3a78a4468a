/* unwritable.c: a file that cannot be written is an error that names it. */
/* { dg-options "-fplugin-arg-liblfcpa-json=missing/out.json" } */
/* { dg-error "cannot write missing/out.json: No such file" "" { target *-*-* } 0 } */
int test (int *p) { return *p; }
