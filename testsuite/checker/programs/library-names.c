/* Functions of another unit, whose names are like the library's, or are its with another type. */
/* { dg-options "-std=c99" } */
#include "use.h"

struct node { int *item; };
void remove_unlocked(struct node *to, int *item), link64(struct node *to, int *item);
int connect(struct node *to, int *item, int weight), parity(struct node *to, int *item);
void strlcpy(struct node *to, int *item, int weight);

static int a, b;

int main(void) {
  struct node one = {&a}, two = {&a}, three = {&a}, four = {&a}, five = {&a};
  remove_unlocked(&one, &b);
  link64(&two, &b);
  connect(&three, &b, 1);
  parity(&four, &b);
  strlcpy(&five, &b, 1);
  USE(one.item), USE(two.item), USE(three.item), USE(four.item), USE(five.item);
  return one.item != &b || two.item != &b || three.item != &b || four.item != &b || five.item != &b;
}
