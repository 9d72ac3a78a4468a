// An object that is built in place points into the caller's variable.
// { dg-do run }
// { dg-options "-std=c++17" }
// Plain GCC miscompiles this otherwise.
// { dg-additional-options "-fno-ipa-modref" { since 14 } }
#define APART __attribute__ ((noinline, noclone))
struct Self {
  int value, *self;
  APART Self () : value (0), self (&value) {}
  Self (const Self &) = delete;
};
static APART Self make () { return Self (); }
static APART void fail (int *p) { *p = 3; throw 0; }
int main ()
{
  Self s = make ();
  s.value = 1;
  *s.self = 2;
  if (s.value != 2)
    return 1;
  try { fail (s.self); } catch (int) {}
  return s.value != 3;
}
