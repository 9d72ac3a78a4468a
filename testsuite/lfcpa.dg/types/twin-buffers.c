/* A buffer that is made to pass for a `struct iovec` does so, in a member and in an array. */
/* { dg-options "-fwhole-program" } */
#include <stdlib.h>
#include <sys/uio.h>
#include <lfcpa/probe.h>
char a, b, c;
struct buffer { char *base; size_t length; };
struct request { long id; struct buffer small[4]; } request;
struct iovec plain = { &c, 1 };
int main (int argc, char **argv)
{
  struct buffer *large = malloc (argc * sizeof *large);
  request.small[argc].base = &a;
  large[argc - 1].base = &b;
  void *any = argc == 1 ? (void *) request.small : argc == 2 ? (void *) large : &plain;
  struct iovec *vectors = any;
  __lfcpa_show (vectors[argc / 2].iov_base); /* { dg-points-to-includes "a, b, c" } */
  return 0;
}
