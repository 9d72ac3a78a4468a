/* callees.c: the functions of an indirect call, beside those that its signature allows. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" } */
struct item { int key; };
static int first (struct item *p) { return 1; }
static int second (struct item *p) { return 2; }
static int qualified (const struct item *p) { return 3; }
static int only_called (struct item *p) { return 4; }
static int other_type (int *p) { return 5; }
static int (*chosen) (struct item *);
static int (*volatile in_initializer) (const struct item *) = qualified;
static int (*volatile of_other_type) (int *) = other_type;
int main (void)
{
  chosen = first;
  chosen = second;
  return chosen (0) + only_called (0) + !in_initializer + !of_other_type;
}
/* { dg-final { scan-stats icalls=1 callees=1 callees_pre=2 callees_signature=3 } } */
