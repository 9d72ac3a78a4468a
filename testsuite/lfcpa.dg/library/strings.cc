// strings.cc: a string's characters stay apart from the members beside it.
// { dg-variants "-O0" "-O2" "-O0 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <string>
int a, b;
struct Named { std::string name; int *value; };
void outside ();
int main (int argc, char **)
{
  Named named{"some name", &a};
  named.name.insert (1, "x").erase (2, argc).replace (0, 1, "yz");
  std::string part = named.name.substr (named.name.find_first_not_of ('y'));
  std::string moved (std::move (part));
  outside ();
  __lfcpa_show (named.value); // { dg-points-to-includes "a" } { dg-points-to-excludes "main::named.value" }
  __lfcpa_alias (named.value, &b); // { dg-alias no }
  __lfcpa_show (moved.c_str ()); // { dg-points-to-includes "main::moved._M_local_buf[0]" }
}
