// type-names.cc: `typeid` gives the name of the program's class, beside those of the library's.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <string>
#include <typeinfo>
struct Own : std::exception {};
int main (int, char **argv)
{
  try { (void) std::string (argv[0]).at (3); throw Own (); }
  catch (std::exception &error)
    {
      const char *name = typeid (error).name ();
      __lfcpa_show (name); // { dg-points-to-includes "<type name text>" } { dg-points-to-excludes "unknown" }
      __lfcpa_alias (name, typeid (Own).name ()); // { dg-alias may }
    }
}
