/* The address of a list's head passes for a node that starts with its link. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <lfcpa/probe.h>
int a, b, c;
struct node { struct node *next; int *data; } first, second;
struct list { long size; struct node *head; } declared = { 0, &first };
void insert_after (struct node *before, struct node *n) { before->next = n; }
int main (int argc, char **argv)
{
  struct list *block = malloc (argc * sizeof *block);
  block->head = &first;
  insert_after (argc > 1 ? (struct node *) &declared.head : &first, &second);
  insert_after (argc > 2 ? (struct node *) &block->head : &first, &second);
  __lfcpa_show (declared.head); /* { dg-points-to "first, second" } */
  __lfcpa_show (block->head); /* { dg-points-to-includes "first, second" } */
  return 0;
}
