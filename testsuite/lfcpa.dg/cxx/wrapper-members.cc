// wrapper-members.cc: the library's wrappers neither let the object around them escape nor mix with
// the members beside them.
// { dg-variants "-O0" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <any>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <variant>
int a, b, c;
template <class Member> struct Between
{
  int *before = &a;
  Member member;
  int *after = &b;
  int *beside (int n) const { return n ? before : after; }
};
void outside ();
int main (int argc, char **argv)
{
  Between<std::unique_ptr<int *>> unique;
  unique.member = std::make_unique<int *> (&c);
  Between<std::shared_ptr<int *>> shared;
  shared.member = std::make_shared<int *> (&c);
  Between<std::weak_ptr<int *>> weak;
  weak.member = shared.member;
  Between<std::optional<int *>> optional;
  optional.member = &c;
  Between<std::variant<int, int *, std::string>> variant;
  variant.member = std::string (argv[0]);
  variant.member = &c;
  Between<std::any> any;
  any.member = &c;
  Between<std::function<int *()>> function;
  function.member = [p = &c] { return p; };
  Between<std::filesystem::path> path;
  Between<std::error_code> code;
  path.member = std::filesystem::absolute (argv[0], code.member).parent_path () / "file";
  path.member += code.member.message ();
  outside ();
  __lfcpa_show (unique.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (shared.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (weak.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (optional.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (variant.beside (argc)); // { dg-points-to-includes "a, b" } { dg-points-to-excludes "c, unknown" }
  __lfcpa_show (any.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (function.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (path.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (code.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (&code.member.category ()); // { dg-points-to "<std::error_category>" }
  __lfcpa_show (*weak.member.lock ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (*optional.member); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (std::get<1> (variant.member)); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (function.member ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
}
