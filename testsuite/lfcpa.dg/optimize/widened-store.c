/* GCC merges the callee's two stores into a load and a store of their byte, so the caller's store
   to that byte is still needed. Before 15, some releases lose it without any plugin. */
/* { dg-do run } */
/* { dg-require-gcc 15 } */
#define APART __attribute__ ((noinline, noclone))
struct mode { unsigned read : 1, write : 1, append : 1; };
static APART void allow_both (struct mode *mode) { mode->read = 1; mode->write = 1; }
static APART struct mode *for_log (void)
{
  struct mode *mode = __builtin_malloc (sizeof *mode);
  mode->append = 1;
  allow_both (mode);
  return mode;
}
int main (void)
{
  return !for_log ()->append;
}
