/* Has statics with the names of those in faults.c, and is linked before it. */
static int a, b, c;
int *choose(int i) { return i > 1 ? &a : i ? &b : &c; }
