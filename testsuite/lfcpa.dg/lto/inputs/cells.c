/* The other unit of the whole-program tests. */
static int hidden;
int *shared = &hidden;
__attribute__ ((noipa)) int *identity (int *p) { return p; }
__attribute__ ((noipa)) void set (int **cell, int *p) { *cell = p; }
