struct node { int *item; };
void remove_unlocked(struct node *to, int *item) { to->item = item; }
void link64(struct node *to, int *item) { to->item = item; }
int connect(struct node *to, int *item, int weight) { return to->item = item, weight; }
int parity(struct node *to, int *item) { return to->item = item, 0; }
void strlcpy(struct node *to, int *item, int weight) { to->item = item; }
