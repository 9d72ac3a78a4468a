/* With -flto the sets cross units: the link succeeds only if the call is removed. */
/* { dg-do run } */
/* { dg-variants "-O2 -flto" "-O3 -flto -flto-partition=one" } */
/* { dg-additional-sources "link-time-other.c" } */
int a, b;
int *same (int *);
void impossible (void);
int main (void)
{
  int *p = same (&a), *q = same (&b);
  *p = 1;
  *q = 2;
  if (*p != 1)
    impossible ();
  return *q - 2;
}
