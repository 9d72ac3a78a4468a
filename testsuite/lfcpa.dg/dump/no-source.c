/* no-source.c: a line whose file cannot be read is shown by its position alone. */
/* { dg-options "-fplugin-arg-liblfcpa-dump" } */
/* { dg-final { scan-dump {^gone.y:40:\n +uses +p -> \{unknown\}$} } } */
#line 40 "gone.y"
int test (int *p) { return *p; }
