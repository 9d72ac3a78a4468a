extern int *last;
__attribute__ ((noinline)) int *remember (int *p) { return last = p; }
