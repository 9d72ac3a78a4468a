// container-members.cc: a container keeps its elements out of the members beside it.
// { dg-variants "-O0 -std=c++11" "-O2 -std=c++20" }
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <algorithm>
#include <deque>
#include <forward_list>
#include <list>
#include <map>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>
int a, b, c;
template <class Member> struct Between
{
  int *before = &a;
  Member member;
  int *after = &b, *second = &b, *third = &b;
  int *beside (int n) const { return n == 0 ? before : n == 1 ? after : n == 2 ? second : third; }
};
void outside ();
int main (int argc, char **argv)
{
  Between<std::map<int, int *>> map;
  map.member[argc] = &c;
  for (auto &entry : map.member)
    entry.second = &c;
  map.member.erase (map.member.begin ());
  Between<std::set<int *>> set;
  set.member.insert (&c);
  Between<std::list<int *>> list;
  list.member.push_back (&c);
  list.member.back () = &c;
  list.member.sort ();
  Between<std::forward_list<int *>> forward;
  forward.member.push_front (&c);
  for (int *&element : forward.member)
    element = &c;
  Between<std::unordered_map<int, int *>> hash;
  hash.member[argc] = &c;
  hash.member.erase (1);
  Between<std::deque<int *>> deque;
  deque.member.push_front (&c);
  deque.member[argc] = &c;
  Between<std::vector<int *>> vector;
  vector.member.assign (argc, &c);
  std::sort (vector.member.begin (), vector.member.end ());
  Between<std::string> text;
  text.member = argv[0] + text.member + "tail";
  text.member.insert (argc, argv[0]).append (argc, 'x')[argc] = 'y';
  auto *far = new Between<std::map<std::string, int *>>;
  far->member[text.member] = &c;
  outside ();
  __lfcpa_show (map.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (set.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (list.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (forward.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (hash.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (deque.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (vector.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (text.beside (argc)); // { dg-points-to "a, b" }
  __lfcpa_show (far->beside (argc)); // { dg-points-to-includes "a, b" } { dg-points-to-excludes "c, unknown" }
  __lfcpa_show (map.member[0]); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (*set.member.begin ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (list.member.front ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
  __lfcpa_show (hash.member[0]); // { dg-points-to-includes "c" } { dg-points-to-excludes "a, b, unknown" }
}
