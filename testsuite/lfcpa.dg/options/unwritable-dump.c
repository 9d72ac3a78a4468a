/* unwritable-dump.c: a dump that cannot be written is an error. */
/* { dg-options "-fplugin-arg-liblfcpa-dump -dumpdir no-such-folder/" } */
/* { dg-error "could not open dump file" "" { target *-*-* } 0 } */
int unit (void) { return 0; }
