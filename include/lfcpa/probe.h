/* Probes: ask the analysis from inside a program. With the plugin, each call gives one note.

     __lfcpa_show (p);        t.c:9:3: note: lfcpa: {a, node.next, null}
     __lfcpa_alias (p, q);    t.c:10:3: note: lfcpa: no alias

   They do nothing at run time. The bodies are here so that a probed program links with no
   library, with or without the plugin. */
#ifndef LFCPA_PROBE_H
#define LFCPA_PROBE_H

/* Keeps GCC from warning that a probe reads uninitialized memory. */
#if defined __GNUC__ && !defined __clang__ && __GNUC__ >= 11
#define LFCPA_UNREAD(n) __attribute__((__access__(__none__, n)))
#else
#define LFCPA_UNREAD(n)
#endif

/* The optimizers must keep each call and its arguments, since with -flto they run first. */
#if defined __GNUC__ && !defined __clang__ && __GNUC__ >= 8
#define LFCPA_PROBE static __attribute__((__noipa__, __unused__, __nothrow__))
#else
#define LFCPA_PROBE static __attribute__((__noinline__, __unused__, __nothrow__))
#endif

#ifdef __cplusplus
extern "C" {
#endif

LFCPA_PROBE LFCPA_UNREAD(1) void __lfcpa_show(const void *p) { (void)p; }

LFCPA_PROBE LFCPA_UNREAD(1) LFCPA_UNREAD(2) void __lfcpa_alias(const void *p, const void *q) {
  (void)p;
  (void)q;
}

#ifdef __cplusplus
}
#endif

#undef LFCPA_PROBE
#undef LFCPA_UNREAD

#endif
