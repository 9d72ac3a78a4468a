// containers.cc: the out-of-line parts of the containers keep their contents from escaping.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
#include <list>
#include <map>
#include <string>
#include <unordered_map>
int a, b, c, d, e;
struct Named { std::string name; int *value; };
void outside ();
int main (int, char **argv)
{
  std::map<int, int *> tree;
  tree[1] = &a;
  tree[2] = &b;
  tree.erase (1);
  for (auto &entry : tree)
    __lfcpa_show (entry.second); // { dg-points-to-includes "a, b" } { dg-points-to-excludes "unknown, c" }
  std::list<int *> list;
  list.push_back (&c);
  list.reverse ();
  __lfcpa_show (list.front ()); // { dg-points-to-includes "c" } { dg-points-to-excludes "a" }
  std::unordered_map<int, int *> table;
  table[1] = &d;
  __lfcpa_show (table.at (1)); // { dg-points-to "d" }
  Named named{argv[0], &e};
  named.name += "suffix";
  __lfcpa_show (named.value); // { dg-points-to "e" }
  __lfcpa_show (named.name.c_str ()); // { dg-points-to-excludes "unknown" }
  int *cell = &a;
  std::list<int **> cells{&cell};
  std::map<int, int **> cell_tree{{1, &cell}};
  outside ();
  __lfcpa_show (cell); // { dg-points-to "a" }
}
