// handler-types.cc: a handler gets only the exceptions that its type can catch, at the right base.
// { dg-variants "-O0" "-O2" "-O2 -fno-rtti" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <exception>
#include <stdexcept>
#include <vector>
int a, b, c, d, e;
struct Plain { int *p; };
struct Other { int *p; };
struct Derived : Plain { Derived (int *q) : Plain{q} {} };
struct Both : Plain, Other { Both () : Plain{&d}, Other{&e} {} };
struct Error : std::runtime_error { int *p = &c; Error () : runtime_error ("bad") {} };
static void fail (int n)
{
  switch (n)
    {
    case 0: throw Plain{&a};
    case 1: throw Other{&b};
    case 2: throw Derived (&c);
    case 3: throw Both ();
    case 4: throw Error ();
    case 5: throw &d;
    case 6: throw "text";
    }
}
int main (int argc, char **)
{
  try { fail (argc); }
  catch (Derived &error) { __lfcpa_show (error.p); } // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, d, e, unknown" }
  catch (Plain &error) { __lfcpa_show (error.p); } // { dg-points-to-includes "a, d" } { dg-points-to-excludes "b, c, e, unknown" }
  catch (Other error) { __lfcpa_show (error.p); } // { dg-points-to-includes "b, e" } { dg-points-to-excludes "a, c, d, unknown" }
  catch (Error &error) { __lfcpa_show (&error); } // { dg-points-to "heap@.-11" }
  catch (const int *pointer) { __lfcpa_show (pointer); } // { dg-points-to "d" }

  try { std::rethrow_exception (std::make_exception_ptr (Error ())); }
  catch (std::logic_error &error) { __lfcpa_show (&error); } // { dg-points-to-excludes "heap@.-15, unknown" }
  catch (Error &error) { __lfcpa_show (error.p); } // { dg-points-to-includes "c" } { dg-points-to-excludes "unknown" }

  try { return std::vector<int> ().at (argc); }
  catch (std::out_of_range &error) { __lfcpa_show (error.what ()); } // { dg-points-to "<exception text>" }
}
