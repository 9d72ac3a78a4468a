/* unreached.c: lines and functions that no context reaches are marked. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-dump" } */
int a, *g;
static void spin (void) { for (;;); }
static void never (void) { g = &a; }
int main (void)
{
  spin ();
  never ();
}
/* { dg-final { scan-dump {^unreached.c:9: never \(\);\n +not reached$} } } */
/* { dg-final { scan-dump -text ";; Function never (unreached.c:5): not reached from any entry point" } } */
