/* not-wrappers.c: a constructor that is called once, or a function that keeps the object, has its
   own site. */
#include <lfcpa/probe.h>
#include <stdlib.h>
struct node { struct node *next; };
static void *cache;
static void link_to (struct node *node, struct node *next) { node->next = next; }
static struct node *cons (struct node *next) { struct node *n = malloc (8); n->next = next; return n; }
static struct node *leaf (void) { struct node *n = malloc (8); n->next = 0; return n; }
static struct node *helped (void) { struct node *n = malloc (8); link_to (n, leaf ()); return n; }
static void *cached (void) { return cache = malloc (8); }
void test (void)
{
  __lfcpa_show (cons (0));  /* { dg-points-to "heap@.-6" } */
  __lfcpa_show (leaf ());   /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (helped ()); /* { dg-points-to "heap@.-6" } */
  __lfcpa_show (cached ()); /* { dg-points-to "heap@.-6" } */
  __lfcpa_show (cached ()); /* { dg-points-to "heap@.-7" } */
}
