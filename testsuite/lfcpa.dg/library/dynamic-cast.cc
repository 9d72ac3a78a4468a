// dynamic-cast.cc: a downcast moves by the base's offset; a cross-cast stays within the object.
// { dg-additional-options "-fwhole-program" }
#include <lfcpa/probe.h>
int a, b;
struct Left { virtual ~Left () {} int *left = &a; };
struct Right { virtual ~Right () {} int *right = &b; };
struct Both : Left, Right {};
int main ()
{
  Both both;
  Right *right = &both;
  __lfcpa_show (dynamic_cast<Both *> (right)->left); // { dg-points-to "a" }
  __lfcpa_show (dynamic_cast<Left *> (right)->left); // { dg-points-to-includes "a" }
}
