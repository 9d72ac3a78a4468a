/* Parameters, results, locals and globals get all that they ever hold, used or not. */
/* { dg-additional-plugin "inputs/show.cc" } */
/* { dg-prune-output "^attribute: " } */
struct node { int key; struct node *next; };
static int a, b, c, *global;
static struct node node;
static int *same (int *p) { return p; }
static int *reset (int *p) { p = &c; return p; }
static int *never (int *p) { return p; }
void test (int *given)
{
  int *twice = same (&a);
  twice = same (&b);
  int *unused = &c, *in_memory = &a, **outer = &in_memory;
  struct node **member = &node.next;
  *outer = twice;
  global = reset (&b);
}
/* { dg-final { attribute "same: p = {a, b}" } } */
/* { dg-final { attribute "same: return = {a, b}" } } */
/* { dg-final { attribute "reset: p = {b, c}" } } */
/* { dg-final { attribute "never: p = none" } } */
/* { dg-final { attribute "test: given = {unknown}" } } */
/* { dg-final { attribute "test: twice = {a, b}" } } */
/* { dg-final { attribute "test: unused = {c}" } } */
/* { dg-final { attribute "test: outer = {test::in_memory}" } } */
/* { dg-final { attribute "test: member = {node.next}" } } */
/* { dg-final { attribute "test: in_memory = {a, b}" } } */
/* { dg-final { attribute "global: global = {c, null}" } } */
/* { dg-final { same-assembly } } */
