// hierarchy.cc: the statistics hold each virtual call against what the class hierarchy allows.
// { dg-variants "-O0" "-O0 -fno-rtti" }
// { dg-options "-fwhole-program -fplugin-arg-liblfcpa-stats" }
struct Shape { virtual int area () = 0; };
struct Named { virtual int name () { return 0; } };
struct Circle : Shape { int area () override { return 1; } };
struct Square : Shape { int area () override { return 2; } };
struct Label : Named, Square { int area () override { return 3; } int name () override { return 4; } };
struct Unrelated { virtual int area () { return 5; } };
static int plain () { return 6; }
int main (int argc, char **)
{
  Circle circle;
  Square square;
  Label label;
  Named base;
  Unrelated unrelated;
  Shape *either = argc ? static_cast<Shape *> (&circle) : &label;
  Square *only = &square;
  Named *named = &label;
  int (*volatile pointer) () = plain;
  // The hierarchy allows 3, 2 and 2 functions, and the calls reach 2, 1 and 1.
  return either->area () + only->area () + named->name () + pointer ();
}
// { dg-final { scan-stats icalls=4 vcalls=3 single_vcalls=2 callees_vcalls=4 callees_hierarchy=7 beyond_hierarchy=0 } }
