/* Without optimization there is nobody to give the sets to. */
/* { dg-variants "-O0" } */
#define APART __attribute__ ((noinline, noclone))
static int a, b;
static APART int *same (int *p) { return p; }
int test (void) { return *same (&a) + *same (&b); }
/* { dg-final { same-assembly } } */
