/* strings.c: string functions return pointers into their arguments, and move no others. */
/* { dg-additional-options "-fwhole-program" } */
#include <lfcpa/probe.h>
#include <stdlib.h>
#include <string.h>
struct record { char name[16]; int *link; };
int a;
char one[32], two[32];
int main (int argc, char **argv)
{
  __lfcpa_show (strchr (one, 'x'));  /* { dg-points-to "null, one[*]" } */
  __lfcpa_show (strstr (two, one));  /* { dg-points-to "null, two[*]" } */
  __lfcpa_alias (strcpy (two, one), two); /* { dg-alias must } */
  struct record r = { "", &a };
  strcpy (r.name, argv[0]);
  __lfcpa_show (r.link); /* { dg-points-to "a" } */
  char *end = two;
  strtol (one, &end, 10);
  __lfcpa_show (end); /* { dg-points-to "one[*]" } */
  strtol (one, 0, 10);
  strtok (one, ",");
  __lfcpa_show (strtok (0, ",")); /* { dg-points-to "null, one[*]" } */
  strtok (two, ",");
  __lfcpa_show (strtok (0, ",")); /* { dg-points-to "null, two[*]" } */
  char *state;
  strtok_r (one, ",", &state);
  __lfcpa_show (strtok_r (0, ",", &state)); /* { dg-points-to "null, one[*]" } */
  char *rest = two;
  __lfcpa_alias (strsep (&rest, ","), two); /* { dg-alias must } */
  __lfcpa_show (getenv ("HOME")); /* { dg-points-to "<environ text>, null" } */
  return 0;
}
