/* uses.c: each dereference and call has its position and set, and each context its arguments. */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-json" } */
#include <stdlib.h>
struct node { int *value; struct node *next; };
int a, b;
static int get (int *p) { return *p; }
int main (void)
{
  int (*read) (int *) = get;
  struct node *n = malloc (sizeof *n);
  n->value = &a;
  int sum = read (&b);
  return sum + get (&a) + *n->value;
}
/* { dg-final { check-json uses.lfcpa.json {whole_program and model == "addressable"} } } */
/* { dg-final { check-json *.json {at(dereferences, 6) == dict(p=["a", "b"])} } } */
/* { dg-final { check-json *.json {at(dereferences, 13)["n->value"] == ["a"]} {at(calls, 10) == dict(malloc=["malloc"])} {at(calls, 12) == dict(read=["get"])} } } */
/* { dg-final { check-json *.json {[d["access"] for d in dereferences if d["expression"] == "n->value"] == ["write", "read"]} } } */
/* { dg-final { check-json *.json {sorted(contexts[c]["arguments"][0]["pointees"] for c in named(functions, "get")["contexts"]) == [["a"], ["b"]]} } } */
/* { dg-final { check-json *.json {named(objects, "heap@uses.c:10")["type"] == "struct node"} {named(objects, "a")["position"]["line"] == 5} } } */
