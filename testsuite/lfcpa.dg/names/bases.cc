// bases.cc: names in namespaces, and of base classes.
#include <lfcpa/probe.h>
struct Left { int l; };
struct Right { int r; };
struct Both : Left, Right { int own; };
namespace space { Both both; }
void test ()
{
  Left *left = &space::both;
  Right *right = &space::both;
  int *member = &space::both.r;
  __lfcpa_show (left);   // { dg-points-to "space::both" }
  __lfcpa_show (right);  // { dg-points-to "space::both.Right" }
  __lfcpa_show (member); // { dg-points-to "space::both.r" }
}
