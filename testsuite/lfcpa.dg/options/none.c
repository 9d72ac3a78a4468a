/* none.c: with no option the plugin prints and writes nothing. */
/* { dg-variants "-O0" "-O2" } */
int *id (int *p) { static int calls; calls++; return p; }
/* { dg-final { scan-output-not "lfcpa" } } */
/* { dg-final { output-exists-not "*lfcpa*" } } */
/* { dg-final { same-assembly } } */
