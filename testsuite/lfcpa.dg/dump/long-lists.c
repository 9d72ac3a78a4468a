/* long-lists.c: a long set is written once, and a long live list gives only its changes. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-dump" } */
#define EACH(f) f (a) f (b) f (c) f (d) f (e) f (g) f (h) f (i) f (j) f (k) f (l) f (m) f (n) f (o)
#define DEFINE(name) int name, *to_##name = &name;
#define ADDRESS(name) &name,
#define READ(name) + *to_##name
EACH (DEFINE)
int *const table[] = { EACH (ADDRESS) 0 };
int main (int count, char **arguments)
{
  int *p = table[count];
  if (count > 1)
    *p = 1;
  to_a = &b;
  *p = 2;
  return 0 EACH (READ);
}
/* { dg-final { scan-dump-times {uses +p -> \{a, b, c, null, ... 15 in all: set 1\}$} 2 } } */
/* { dg-final { scan-dump-times -text "set 1 = {a, b, c, d, e, g, h, i, j, k, l, m, n, null, o}" 1 } } */
/* { dg-final { scan-dump-times {live +to_o -> \{o\}} 1 } } */
/* { dg-final { scan-dump {live +to_a -> \{b\}\n +live +13 more as above$} } } */
