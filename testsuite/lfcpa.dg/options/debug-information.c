/* debug-information.c: the plugin's flags are not recorded, so -g gives the same output too. */
/* { dg-options "-g -fverbose-asm -frecord-gcc-switches -fplugin-arg-liblfcpa-budget=0" } */
int unit (void) { return 0; }
/* { dg-final { scan-assembler "GNU C.* -g" } } */
/* { dg-final { scan-assembler-not "-fplugin" } } */
