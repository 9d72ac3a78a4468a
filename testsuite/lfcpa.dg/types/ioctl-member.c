/* An int member given to outside code makes its whole struct escape. */
/* { dg-options "-fwhole-program" } */
/* { dg-variants "-O0" "-O2" } */
#include <sys/ioctl.h>
#include <lfcpa/probe.h>
void on_read (void) {}
struct stream { void (*cb) (void); int pending; } s = { on_read };
int main (void)
{
  ioctl (-1, FIONREAD, &s.pending);
  __lfcpa_show (s.cb); /* { dg-points-to "on_read" } */
  s.cb ();
  return 0;
}
