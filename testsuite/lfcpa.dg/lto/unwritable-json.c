/* unwritable-json.c: an error in the analysis fails the link. */
/* { dg-do link } */
/* { dg-options "-flto -fplugin-arg-liblfcpa-json=no-such-folder/t.json" } */
/* { dg-error "no-such-folder/t.json" "" { target *-*-* } 0 } */
/* { dg-error "returned 1 exit status" "" { target *-*-* } 0 } */
/* { dg-prune-output "lto-wrapper|compilation terminated" } */
int main (void) {}
