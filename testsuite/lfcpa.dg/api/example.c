/* The example plugin, alone and at the link. */
/* { dg-do link } */
/* { dg-variants "-O0" "-O0 -flto" } */
/* { dg-additional-plugin "@top@/examples/null-dereference.cc" } */
struct node { struct node *next; int key; };
static struct node node;
static void clear (struct node **link) { *link = 0; }
static int key (struct node *n) { return n ? n->key : 0; }
int main (void)
{
  node.next = &node;
  int sum = node.next->key + key (&node) + key (0);
  clear (&node.next);
  return sum + node.next->key; /* { dg-warning "can only be null" } */
}
