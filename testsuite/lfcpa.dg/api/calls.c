/* The targets of a call, and what it reads and writes. */
/* { dg-additional-plugin "inputs/ask.cc" } */
void outside (void);
static double from, to;
static int count;
static char text[64], copy[64];
static void move (double *p, double *q) { *p = *q; }
static void tally (double *p, double *q) { ++count; }
static void run (void (*f) (double *, double *))
{
  each_callees: f (&to, &from); /* { dg-note "callees: exact <move>; exact <tally>." } */
}
void test (unsigned long n)
{
  callees: run (move);          /* { dg-note "callees: exact <run>." } */
  reads: run (move);            /* { dg-note "reads: exact <from>." } */
  writes: run (move);           /* { dg-note "writes: exact <to>." } */
  writes_2: run (tally);        /* { dg-note "writes: exact <count>." } */
  writes_3: outside ();         /* { dg-note "writes: exact <.*unknown>." } */
  writes_4: __builtin_memcpy (copy, text, n); /* { dg-note "writes: exact <copy>." } */
  callees_2: count = 0;         /* { dg-note "callees: unknown <anything>." } */
}
