/* The checker's own tests put faults into the analysis of the marked lines. */
void *malloc(__SIZE_TYPE__);
static int a, b, c, row[2];
static volatile int first = 1;
static int get(int *p) { return *p; /* two contexts */ }
int main(int argc, char **argv) {
  int *x = &a, *y = &b, *element = first ? &row[1] : &row[0];
  int **p = first ? &x : &y;
  *p = &c;         /* weak update */
  int sum = *x;    /* reads c */
  sum += *y;       /* reads b */
  sum += *element; /* reads row */
  int *absent = first ? 0 : &a;
  if (absent) /* tests null */
    sum++;
  int **block = malloc(sizeof *block);
  if (!first)
    *block = &a;
  int *unset = *block; /* loads nothing */
  if (!first)
    sum += *unset;
  return sum + get(&a) + get(&b) + !*argv;
}
