/* probe-no-effect.c: a probe lets nothing escape and changes nothing, even if it has a body. */
static int a, b, *g;
static const void *seen;
void __lfcpa_show (const void *p) { seen = p; g = &b; }
void outside (void);
int main (void)
{
  int *x = &a;
  g = &a;
  __lfcpa_show (&x); /* { dg-points-to "main::x" } */
  __lfcpa_show (g); /* { dg-points-to "a" } */
  __lfcpa_show (seen); /* { dg-points-to "null" } */
  outside ();
  __lfcpa_show (x); /* { dg-points-to "a" } */
  return 0;
}
