extern int b;
int *__real_get (void);
int *__wrap_get (void) { return &b + *__real_get (); }
