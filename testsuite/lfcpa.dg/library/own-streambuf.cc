// own-streambuf.cc: a buffer of the program's own is called, with the caller's text.
// { dg-variants "-O0" "-O2" "-O2 -fno-rtti" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <ostream>
static int a, b, *last;
static char text[] = "text";
struct Buffer : std::streambuf
{
  std::streamsize xsputn (const char *given, std::streamsize size) override
  {
    __lfcpa_alias (given, text); // { dg-alias may }
    last = &b;
    return size;
  }
};
int main ()
{
  Buffer buffer;
  std::ostream out (&buffer);
  last = &a;
  out << text;
  __lfcpa_show (last); // { dg-points-to "a, b" }
}
