// cxx-members.cc: the library's classes let nothing around them escape.
// { dg-variants "-O0" "-O2" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <iomanip>
#include <mutex>
#include <sstream>
#include <stdexcept>
int a, b;
template <class Member> struct Between { int *before; Member member; int *after; };
void outside ();
int main (int argc, char **argv)
{
  Between<std::stringstream> stream{&a, {}, &b};
  Between<std::string> text{&a, argv[0], &b};
  Between<std::wstring> wide{&a, L"wide", &b};
  Between<std::locale> locale{&a, {}, &b};
  Between<std::runtime_error> error{&a, std::runtime_error (text.member), &b};
  Between<std::exception_ptr> kept{&a, std::current_exception (), &b};
  Between<std::once_flag> once{&a, {}, &b};
  stream.member.imbue (locale.member);
  stream.member << std::hex << std::setw (argc) << argc << std::endl;
  if (stream.member.good ())
    std::getline (stream.member, text.member);
  text.member = stream.member.str ();
  text.member.erase (text.member.begin ());
  wide.member.append (argc, L'x');
  std::call_once (once.member, [&] { once.after = &a; });
  outside ();
  __lfcpa_show (stream.before); // { dg-points-to "a" }
  __lfcpa_show (stream.after); // { dg-points-to "b" }
  __lfcpa_show (text.after); // { dg-points-to "b" }
  __lfcpa_show (wide.after); // { dg-points-to "b" }
  __lfcpa_show (locale.after); // { dg-points-to "b" }
  __lfcpa_show (error.after); // { dg-points-to "b" }
  __lfcpa_show (kept.after); // { dg-points-to "b" }
  __lfcpa_show (once.after); // { dg-points-to "a, b" }
}
