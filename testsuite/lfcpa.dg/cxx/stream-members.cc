// stream-members.cc: wide, moved and derived streams let nothing around them escape.
// { dg-variants "-O0 -std=c++20" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <fstream>
#include <iostream>
#include <iterator>
#include <sstream>
int a, b;
template <class Member> struct Between
{
  int *before = &a;
  Member member;
  int *after = &b;
  int *beside (int n) const { return n ? before : after; }
};
struct Message : std::ostringstream { int *level = &a; };
void outside ();
int main (int argc, char **argv)
{
  Between<std::wstringstream> wide;
  Between<std::wstring> word;
  wide.member << L"wide " << argc << std::endl;
  wide.member >> word.member;
  std::wcout << word.member;
  Between<std::ofstream> moved;
  moved.member = std::ofstream (argv[0]);
  moved.member << "text" << std::endl;
  Between<std::stringstream> taken;
  Between<std::string> text;
  taken.member << argv[0];
  text.member = std::move (taken.member).str ();
  text.member += taken.member.view ();
  text.member.append (std::istreambuf_iterator<char> (taken.member), {});
  Message message;
  message << text.member;
  outside ();
  __lfcpa_show (wide.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (word.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (moved.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (taken.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (text.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (message.level); // { dg-points-to "a" }
  __lfcpa_show (std::cout.rdbuf ()); // { dg-points-to "<stdio buffer>" }
}
