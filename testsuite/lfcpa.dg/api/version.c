/* A client built for another version is turned away. */
/* { dg-options "-fplugin-arg-ask-wrong-version" } */
/* { dg-additional-plugin "inputs/ask.cc" } */
/* { dg-error "built for version 999 of the query API, but liblfcpa.so has version 1" "" { target *-*-* } 0 } */
