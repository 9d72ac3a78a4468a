/* unwritable-json.c: a JSON file that cannot be written is an error. */
/* { dg-options "-fplugin-arg-liblfcpa-json=no-such-folder/t.json" } */
/* { dg-error "no-such-folder/t.json.*No such file" "" { target *-*-* } 0 } */
int unit (void) { return 0; }
