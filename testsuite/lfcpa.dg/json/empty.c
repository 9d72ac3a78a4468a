/* empty.c: a unit with no function still gives a whole document. */
/* { dg-options "-fplugin-arg-liblfcpa-json -fplugin-arg-liblfcpa-model=paper" } */
extern int nothing;
/* { dg-final { check-json empty.lfcpa.json {functions == []} {model == "paper"} } } */
