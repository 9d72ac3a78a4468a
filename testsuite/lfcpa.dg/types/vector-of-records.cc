/* The members of records in a growing vector stay apart. */
/* { dg-options "-fwhole-program" } */
#include <string>
#include <vector>
#include <lfcpa/probe.h>
int a, b, c;
struct Record { std::string name; int *key; int *value; };
int main(int, char **argv) {
  std::vector<Record> all;
  all.push_back({argv[0], &a, &b});
  all.push_back({"second", &a, &c});
  for (Record &r : all) {
    __lfcpa_show(r.key); /* { dg-points-to-includes "a" } { dg-points-to-excludes "b, c, unknown" } */
    __lfcpa_show(r.value); /* { dg-points-to-includes "b, c" } { dg-points-to-excludes "a, unknown" } */
  }
}
