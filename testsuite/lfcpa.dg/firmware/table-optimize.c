/* table-optimize.c: GCC takes a bound for an object of its own, so it is not told of the entries. */
/* { dg-do run } */
/* { dg-options "-O2 -fwhole-program -fplugin-arg-liblfcpa-optimize" } */
static int one __attribute__ ((used, section ("cells"))) = 1;
extern int __start_cells[];
static __attribute__ ((noipa)) int change (int *p, int *q)
{
  *p = 2;
  *q = 3;
  return *p + __start_cells[0];
}
int main (void) { return change (__start_cells, __start_cells) != 6; }
