__attribute__ ((noinline, noclone)) int *same (int *p) { return p; }
