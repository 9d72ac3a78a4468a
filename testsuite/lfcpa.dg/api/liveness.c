/* A dead pointer has no set, unless a client asks for it beforehand. */
/* { dg-additional-plugin "inputs/ask.cc" } */
static int a, b, *global;
void test (void)
{
  int *dead = &a, *kept = &b, *used = &a;
  pointees_dead: a = 1;        /* { dg-note "pointees: dead <anything>." } */
  live_dead: a = 2;            /* { dg-note "live: dead." } */
  alias_dead_used: a = 3;      /* { dg-note "alias: dead may." } */
  keep_pointees_kept: a = 4;   /* { dg-note "pointees: exact <b>." } */
  live_used: *used = 5;        /* { dg-note "live: live." } */
  live_used_2: a = 6;          /* { dg-note "live: dead." } */
  global = &a;
  global = &b;
  keep_pointees_global: a = 7; /* { dg-note "pointees: exact <b>." } */
  pointees_global: a = 8;      /* { dg-note "pointees: approximated <a, b, null>." } */
}
