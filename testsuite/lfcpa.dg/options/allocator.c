/* allocator.c: the lists of several options add up. */
/* { dg-options "-fplugin-arg-liblfcpa-allocator=first,second -fplugin-arg-liblfcpa-allocator=third" } */
#include <lfcpa/probe.h>
void *first (int), *second (int), *third (int), *fourth (int);
void test (void)
{
  __lfcpa_show (first (8)); /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (second (8)); /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (third (8)); /* { dg-points-to "heap@.-0" } */
  __lfcpa_show (fourth (8)); /* { dg-points-to "unknown" } */
}
