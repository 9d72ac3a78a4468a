/* probe-in-template.cc: a probe, mangled or not, gives one note for all its instances. */
void __lfcpa_show (const void *);
static int a;
static long b;
template <class T> static void look (T *p)
{
  __lfcpa_show (p); /* { dg-points-to "a, b" } */
}
void test ()
{
  look (&a);
  look (&b);
}
/* { dg-final { scan-output-times "note: lfcpa" 1 } } */
