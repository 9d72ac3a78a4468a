/* lines.c: each line shows its source, what it uses and sets, and what else is live. */
/* { dg-variants "-O0" "-O2" } */
/* { dg-options "-fwhole-program -fplugin-arg-liblfcpa-dump" } */
struct node { struct node *next; int *data[2]; };
int a, b;
struct node tail = { 0, { &a, &b } }, head = { &tail };
static int *second (struct node *n) { return n->next->data[1]; }
int main (int count, char **arguments)
{
  int *(*pick) (struct node *) = second;
  int *kept = &a;
  int *unused = &b;
  long sum = count + 1;
  int *p = pick (&head);
  return *p + *kept + sum;
}
/* { dg-final { scan-dump -text ";; Function second (lines.c:7): 1 context, exact" } } */
/* { dg-final { scan-dump {^lines.c:14: int \*p = pick \(&head\);\n +calls +pick -> \{second\}\n +sets +p -> \{b\}\n +live +kept -> \{a\}$} } } */
/* { dg-final { scan-dump {uses +n->next->data\[1\] -> \{b\}\n +returns \{b\}$} } } */
/* { dg-final { scan-dump {live +head.next -> \{tail\}$} } } */
/* { dg-final { scan-dump {sets +unused \(dead\)$} } } */
/* Neither a dead pointer nor an integer has a set, and no temporary shows. */
/* { dg-final { scan-dump-not {(unused|sum|count|arguments|data\[0\]) ->|_[0-9]|Lin} } } */
