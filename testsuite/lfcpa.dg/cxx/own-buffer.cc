// own-buffer.cc: a buffer of the program's own gets the text of its stream, and of no other.
// { dg-variants "-O0" "-O2" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <sstream>
int a, b;
static char mine[] = "mine", other[] = "other";
struct Buffer : std::streambuf
{
  int *first = &a, *second = &a;
  std::streamsize xsputn (const char *text, std::streamsize size) override
  {
    __lfcpa_show (text); // { dg-points-to-includes "mine[0]" } { dg-points-to-excludes "other[0], unknown" }
    first = &b;
    return size;
  }
};
void outside ();
int main ()
{
  Buffer buffer;
  std::ostream own (&buffer);
  std::ostringstream standard;
  own << mine;
  standard << other;
  outside ();
  __lfcpa_show (buffer.first); // { dg-points-to "a, b" }
  __lfcpa_show (buffer.second); // { dg-points-to "a" }
}
