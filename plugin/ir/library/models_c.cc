// The C library, POSIX and OpenMP, as data. notation.h gives the syntax, expand.cc the verbs.
//
// A result that is not set is a plain number. Memory that the library owns is `unknown`. Where
// wide arguments can shift the lanes, or a `_chk` form adds some, pointers count from the end.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr ModelRow kRows[] = {
  // Allocation.
  {"malloc valloc pvalloc __libc_malloc", "result = new($0)"},
  {"calloc __libc_calloc", "result = zeroed($0 * $1)"},
  {"aligned_alloc memalign", "result = new($1, $0)"},
  {"realloc __libc_realloc", "p = new($1); merge(p, $0); write($0); result = p"},
  {"reallocarray", "p = new($1 * $2); merge(p, $0); write($0); result = p"},
  {"posix_memalign", "$0[0] += buffer($2, $1)"},
  {"free cfree __libc_free munmap", "write($0)"},
  {"malloc_usable_size malloc_trim mallopt mprotect posix_madvise msync m{,un}lock", "read($0)"},
  // MADV_DONTNEED gives back zeroed pages.
  {"madvise", "fill($0, 0)"},
  {"strdup strndup wcsdup __strdup __strndup canonicalize_file_name", "read($0); result = new"},
  {"get_current_dir_name", "result = new"},
  {"getline getdelim __getdelim",
   "$0[0] += buffer; write($0[0]); read($1); scan($1); update($2..)"},
  {"asprintf", "update($1..); $0[0] = buffer"},
  {"vasprintf", "update($1.., listed($-1)); $0[0] = buffer"},
  {"mmap", "when($0, null); when($4, -1); result = zeroed($1)"},
  // Another mapping, or another process, can share the pages of a file.
  {"mmap", "p = zeroed($1); input(p); escape(p, $0); result = p | $0"},
  {"mremap", "p = zeroed($2); merge(p, $0); result = p | $0 | $4.."},

  // Bytes.
  {"memcpy memmove", "pure; copy($0, $1, $2); result = $0"},
  {"mempcpy __mempcpy", "pure; copy($0, $1, $2); result = past($0, $2)"},
  {"bcopy", "pure; copy($1, $0, $2)"},
  {"memccpy", "pure; merge($0, $1, $3); result = inside($0) | null"},
  {"wmemcpy wmemmove", "pure; copy($0, $1, $2 * 4); result = $0"},
  {"wmempcpy", "pure; copy($0, $1, $2 * 4); result = inside($0)"},
  {"memset", "pure; fill($0, $1, $2); result = $0"},
  {"wmemset", "pure; fill($0, $1 | number, $2 * 4); result = $0"},
  {"bzero explicit_bzero", "pure; fill($0, 0, $1)"},
  {"memcmp bcmp wmemcmp memcmp_eq __memcmpeq", "pure; read($0, $1)"},
  {"memchr memrchr wmemchr", "pure; read($0); result = inside($0) | null"},
  {"memmem", "pure; read($0, $2); result = inside($0) | null"},

  // Text.
  {"{str,wcs}{,n}len", "pure; read($0)"},
  {"{str,wcs}{cmp,ncmp,spn,cspn} str{,n}cmp_eq strverscmp", "pure; read($0, $1)"},
  {"{str,wcs}{casecmp,ncasecmp,coll}{,_l}", "read($0, $1)"},
  {"{str,wcs}{cpy,cat,ncat}", "pure; read($1); update($0); result = $0"},
  {"{str,wcs}ncpy", "pure; read($1); write($0); result = $0"},
  {"{stp,wcp}{,n}cpy", "pure; read($1); write($0); result = inside($0)"},
  {"strlcpy strlcat {str,wcs}xfrm", "read($1); update($0)"},
  {"{str,wcs}{chr,rchr} index rindex", "pure; read($0); result = inside($0) | null"},
  {"{str,wcs}chrnul rawmemchr", "pure; read($0); result = inside($0)"},
  {"{str,wcs}{str,pbrk} strcasestr", "pure; read($0, $1); result = inside($0) | null"},
  {"basename", "pure; read($0); result = inside($0)"},
  {"__xpg_basename dirname", "update($0); result = inside($0) | unknown"},
  {"strtok", "when($0, null); p = inside(@strtok); read($1); update(p); result = p | null"},
  {"strtok",
   "when($0, address); p = inside($0); @strtok = p; read($1); update(p); result = p | null"},
  {"strtok", "p = inside($0 | @strtok); @strtok = p; read($1); update(p); result = p | null"},
  {"strtok_r __strtok_r wcstok",
   "when($0, address); p = inside($0); read($1); update(p); result = p | null; $2[0] = result"},
  {"strtok_r __strtok_r wcstok",
   "p = inside($0 | $2[0]); read($1); update(p); result = p | null; $2[0] = result"},
  {"strsep", "p = $0[0]; read($1); update(p); $0[0] = inside(p) | null; result = p"},
  {"{str,wcs}to{l,ul,ll,ull,q,uq,imax,umax,f,d,ld}{,_l} strtof{32,64,128}",
   "read($0); $1[0] ?= inside($0)"},
  {"ato{i,l,ll,f}", "read($0)"},
  {"strerror strsignal gai_strerror hstrerror nl_langinfo gnu_get_libc_version",
   "result = unknown"},
  {"strerror_r", "write($1); result = $1 | unknown"},
  {"__xpg_strerror_r", "write($1)"},
  {"fnmatch", "read($0, $1)"},

  // Characters and locales.
  {"is{,w}{alnum,alpha,blank,cntrl,digit,graph,lower,print,punct,space,upper,xdigit} isascii "
   "to{,w}{lower,upper} toascii iswctype towctrans btowc wctob wcwidth __ctype_get_mb_cur_max", ""},
  {"__ctype_{b,tolower,toupper}_loc __errno_location __h_errno_location", "pure; result = unknown"},
  {"wctype wctrans wcswidth mblen mbsinit", "read($0)"},
  {"mbtowc mbstowcs wcstombs", "write($0); read($1)"},
  {"wctomb", "write($0)"},
  {"mbrtowc mbrtoc{16,32} mbrlen __mbrlen wcrtomb c{16,32}rtomb", "update($0..)"},
  {"mbs{,n}rtowcs wcs{,n}rtombs", "p = $1[0]; read(p); $1[0] += inside(p) | null; update($0, $3..)"},
  {"setlocale bindtextdomain bind_textdomain_codeset textdomain", "read($0..); result = unknown"},
  {"localeconv", "result = unknown"},
  {"gettext", "read($0); result = $0 | unknown"},
  {"dgettext dcgettext", "read($0, $1); result = $1 | unknown"},
  {"ngettext", "read($0, $1); result = $0 | $1 | unknown"},
  {"dngettext dcngettext", "read($0, $1, $2); result = $1 | $2 | unknown"},

  // Numbers.
  {"{,l,ll,imax}abs {,l,ll,imax}div {fabs,copysign,fmin,fmax}{,f,l} hton{l,s} ntoh{l,s}",
   "pure; result = mix($0..)"},
  {"{ffs,clz,ctz,clrsb,popcount,parity}{,l,ll} {,__}{isnan,isinf,finite,signbit,fpclassify}{,f,l}",
   "pure"},
  {"{,c}{sin,cos,tan,asin,acos,atan}{,h}{,f,l} {,c}{exp,log,pow,sqrt}{,f,l} "
   "{atan2,exp2,exp10,expm1,log2,log10,log1p,logb,ilogb,cbrt,hypot,erf,erfc,lgamma,tgamma}{,f,l} "
   "{ceil,floor,trunc,nearbyint,roundeven,fmod,remainder,drem,fdim,fma,powi}{,f,l} "
   "{,l,ll}{round,rint}{,f,l} {ldexp,scalbn,scalbln,nextafter,nexttoward,significand}{,f,l} "
   "{cabs,carg,cimag,creal,conj,cproj,cexpi,j0,j1,jn,y0,y1,yn}{,f,l} __{mul,div}{s,d,x,t}c3", ""},
  {"nan{,f,l}", "read($0)"},
  {"{frexp,modf,remquo}{,f,l} lgamma{,f,l}_r", "scan($-1)"},
  {"sincos{,f,l}", "scan($-2, $-1)"},
  {"{,s}rand {,s}random {d,l,m,s}rand48 arc4random{,_uniform} "
   "fe{clear,raise,test}except fe{get,set}round", ""},
  {"rand_r {e,n,j}rand48 fe{get,set,update}env feholdexcept fe{get,set}exceptflag", "update($0)"},

  // Sorting and searching.
  {"qsort", "permute($0, $2); p = inside($0, $2); repeat($3, p, p)"},
  {"qsort_r", "permute($0, $2); p = inside($0, $2); repeat($3, p, p, $4)"},
  {"bsearch", "p = inside($1, $3); repeat($4, $0, p); result = p | null"},
  {"lfind", "read($2); p = inside($1, $3); repeat($4, $0, p); result = p | null"},
  {"lsearch", "update($2); p = inside($1, $3); repeat($4, $0, p); merge(p, $0, $3); result = p"},

  // Streams. Any argument of printf can be the target of a %n.
  {"{,f,d,s,sn}printf {,f,s}wprintf syslog warn{,x}", "update($0..)"},
  {"v{,f,d,s,sn}printf v{,f,s}wprintf vsyslog vwarn{,x}",
   "update($0.., listed($-1))"},
  {"v{,w}scanf", "read($0); update($1); scan(listed($1..))"},
  {"v{f,s}{,w}scanf", "update($0, $2); read($1); scan(listed($2..))"},
  {"{,w}scanf", "read($0); scan($1..)"},
  {"{f,s}{,w}scanf", "update($0); read($1); scan($2..)"},
  {"fopen fdopen popen tmpfile opendir fdopendir", "read($0..); result = unknown"},
  {"freopen", "read($0, $1); update($2); result = $2 | null"},
  {"puts perror remove rename unlink rmdir mkdir mkfifo chdir chmod chown lchown access link "
   "symlink truncate utime utimes creat open {open,unlink,mkdir,faccess,rename}at pathconf "
   "system openlog", "read($0..)"},
  {"{get,put}{,w}char closelog", ""},
  {"{,f}get{,w}c getw _IO_getc __uflow feof ferror clearerr fileno ftell ftello fseek fseeko "
   "rewind fwide setlinebuf pclose closedir rewinddir dirfd", "update($0)"},
  {"{,f}put{,w}c putw unget{,w}c _IO_putc __overflow fgetpos fsetpos", "update($0..)"},
  {"fputs fputws", "read($0); update($1)"},
  {"fgets fgetws gets", "write($0); update($-1); result = $0 | null"},
  {"fread", "input($0, $1 * $2); update($3)"},
  {"__fread_chk __fread_unlocked_chk", "input($0, $2 * $3); update($4)"},
  {"fwrite", "output($0, $1 * $2); update($3)"},
  {"setbuf setbuffer setvbuf", "update($0); escape($1)"},
  {"fmemopen", "escape($0); read($2); result = unknown"},
  // The stream writes the buffer's address and size when it is flushed or closed.
  {"open_{,w}memstream", "escape($0, $1); @memstream += $0; $0[0] += unknown; result = unknown"},
  {"fflush fclose", "update($0); p = @memstream; p[0] += unknown"},
  {"fopencookie", "escape($0); read($1); f = $2..; spawn(f, $0, unknown, number); result = unknown"},
  {"tmpnam ctermid", "write($0); result = $0 | unknown"},
  {"tempnam", "read($0, $1); result = new"},
  {"mkstemp mkstemps mkostemp", "update($0)"},
  {"mktemp mkdtemp", "update($0); result = $0 | null"},

  // Descriptors and files.
  {"close dup dup2 dup3 lseek isatty fsync fdatasync ftruncate fchmod fchown fchdir umask flock "
   "posix_fadvise posix_fallocate socket listen shutdown epoll_create{,1} eventfd", ""},
  {"read pread recv", "input($1, $2)"},
  {"recvfrom", "input($1, $2); set($-2, $-1)"},
  {"write pwrite send", "output($1, $2)"},
  {"sendto", "output($1, $2); read($4)"},
  {"readv", "input($1[*])"},
  {"writev", "output($1[*])"},
  {"getrandom getentropy", "input($0, $1)"},
  {"pipe pipe2 gethostname", "write($0)"},
  {"stat lstat fstat statvfs fstatvfs", "read($0); set($1)"},
  {"fstatat __{,l,f}xstat", "read($1); set($2)"},
  {"readlink", "read($0); write($1)"},
  {"bind connect", "read($1)"},
  {"accept accept4 getsockname getpeername", "update($1, $2)"},
  {"fcntl", "update($2..)"},
  {"inet_{addr,aton,pton} tc{get,set}attr", "update($0..)"},
  {"inet_ntop", "read($1); write($2); result = $2 | null"},
  {"setsockopt", "output($3, $4)"},
  {"readdir ttyname", "update($0); result = unknown"},
  {"getcwd", "when($0, address); write($0); result = $0 | null"},
  {"getcwd", "write($0); result = $0 | new"},
  {"realpath", "when($1, address); read($0); write($1); result = $1 | null"},
  {"realpath", "read($0); write($1); result = $1 | new"},

  // Time.
  {"clock difftime tzset", ""},
  {"time times uname timespec_get", "set($0)"},
  {"gettimeofday", "set($0, $1)"},
  {"clock_gettime clock_getres getrusage getrlimit", "set($1)"},
  {"setrlimit", "read($1)"},
  {"mktime timegm timelocal", "read($0); set($0)"},
  {"localtime gmtime ctime asctime", "read($0); result = unknown"},
  {"{localtime,gmtime}_r", "read($0); set($1); result = $1 | null"},
  {"{ctime,asctime}_r", "read($0); write($1); result = $1 | null"},
  {"strftime wcsftime", "write($0); read($2, $3, $3[*])"},
  {"strptime", "read($0, $1); update($2); result = inside($0) | null"},

  // The process.
  {"get{pid,ppid,uid,euid,gid,egid,pgrp,tid,pagesize} sysconf get_nprocs alarm fork", ""},
  // The child runs in the parent's memory, and wherever it ends, the call returns again.
  {"vfork", "jump_later"},
  {"exec{l,lp,le,v,vp,ve,vpe}", "read($0.., $1..[*])"},
  {"getenv secure_getenv getlogin getpw{nam,uid} getgr{nam,gid}", "read($0..); result = unknown"},
  {"setenv unsetenv clearenv", "read($0..)"},
  {"putenv", "escape($0)"},
  // These set `optarg` and `optind`, and the long forms store through the table's flags.
  {"getopt __posix_getopt", "read($2); escape($1); yield"},
  {"getopt_long getopt_long_only", "read($2); escape($1); write($3[*]); scan($4); yield"},
  {"atexit at_quick_exit", "defer(exit_handlers, $0)"},
  {"on_exit", "defer(exit_handlers, $0, number, $1)"},
  {"exit quick_exit", "exit"},
  {"err errx", "update($1..); exit"},
  {"_exit _Exit abort __assert_fail __assert_perror_fail __assert __stack_chk_fail __chk_fail",
   "halt"},
  {"setjmp _setjmp sigsetjmp __sigsetjmp", "pure; write($0)"},
  {"longjmp _longjmp siglongjmp", "pure; read($0); jump"},
  {"makecontext", "escape($0); spawn($1, $3..)"},

  // Signals.
  {"signal __sysv_signal sysv_signal bsd_signal sigset",
   "spawn($1, number); result = @signal_handler | null | number; @signal_handler += $1"},
  {"sigaction", "when($1, null); set($2); $2[0] += @signal_handler"},
  {"sigaction",
   "f = $1[0]; spawn(f, number, unknown, unknown); set($2); $2[0] += @signal_handler; "
   "@signal_handler += f"},
  {"sig{empty,fill,add,del}set sigismember sigpending", "pure; update($0)"},
  // A handler can run before these return, and may leave by `longjmp`.
  {"raise kill killpg pause sigsuspend pthread_kill", "read($0..); call(unknown)"},
  {"sigprocmask pthread_sigmask", "read($1); write($2); call(unknown)"},
  {"sleep usleep nanosleep clock_nanosleep sched_yield pthread_yield thrd_yield thrd_sleep "
   "wait waitpid poll select sigwait", "update($0..); yield"},

  // Threads.
  {"pthread_create", "scan($0); read($1); thread($2, $3)"},
  {"thrd_create", "scan($0); spawn($1, $2)"},
  {"pthread_join pthread_{try,timed}join_np", "read($2..); yield; $1[0] += @thread_result"},
  // Cleanup handlers run by unwinding or by `longjmp`, and the last thread to end calls `exit`.
  {"pthread_exit", "@thread_result += $0; may_throw; call(unknown); exit"},
  {"thrd_exit", "yield; exit"},
  {"pthread_once call_once", "update($0); yield; repeat($1); yield"},
  {"pthread_self pthread_equal pthread_detach pthread_key_delete thrd_{current,equal,detach} "
   "tss_delete", ""},
  {"pthread_key_create __pthread_key_create tss_create",
   "scan($0); spawn($1, unknown)"},
  {"pthread_setspecific tss_set", "escape($1); @thread_specific += $1"},
  {"pthread_getspecific tss_get", "result = @thread_specific | null"},
  {"pthread_atfork __register_atfork", "spawn($0); spawn($1); spawn($2)"},
  {"pthread_{mutex,cond,rwlock,barrier,spin}_{init,destroy} pthread_attr_{init,destroy} "
   "pthread_{mutex,cond,rwlock,barrier}attr_* "
   "pthread_attr_{get,set}{detachstate,stacksize,guardsize,scope,schedpolicy,schedparam} "
   "{sem,mtx,cnd}_{init,destroy}", "update($0..)"},
  {"pthread_{mutex,spin}_{,try,un,timed,clock}lock pthread_rwlock_{,try,timed,clock}{rd,wr}lock "
   "pthread_rwlock_unlock pthread_cond_{signal,broadcast,wait,timedwait,clockwait} "
   "pthread_barrier_wait sem_{wait,trywait,timedwait,post,getvalue} mtx_{,try,un,timed}lock "
   "cnd_{signal,broadcast,wait,timedwait} thrd_join f{,try,un}lockfile", "update($0..); yield"},

  // OpenMP. A task runs on the runtime's copy of its data.
  {"GOMP_parallel GOMP_parallel_{start,sections,sections_start} GOMP_parallel_loop_* "
   "GOMP_teams_reg", "spawn($0, $1); yield"},
  {"GOMP_task GOMP_taskloop GOMP_taskloop_ull",
   "escape($1); spawn($2, unknown, $1); spawn($0, $1 | unknown); yield"},
  {"GOMP_{barrier,parallel_end,taskwait,taskyield,single_start} GOMP_{loop,sections}_end{,_nowait} "
   "GOMP_{critical,critical_name,atomic,ordered,taskgroup}_{start,end} GOMP_sections_{start,next} "
   "omp_{init,destroy,set,unset,test}_{,nest_}lock", "update($0..); yield"},
  // The bounds of a loop can be pointers.
  {"GOMP_loop_{,ull_}{,ordered_,nonmonotonic_,maybe_nonmonotonic_}"
   "{static,dynamic,guided,runtime}_{start,next}",
   "@loop_bound += mix($0..); $-2[0] += @loop_bound; $-1[0] += @loop_bound; yield"},
  {"omp_get_{thread_num,num_threads,max_threads,num_procs,wtime,wtick,level,dynamic,nested} "
   "omp_get_{team_num,num_teams} omp_set_{num_threads,dynamic,nested} omp_in_parallel", ""},
};
// clang-format on

} // namespace

std::string_view model_by_purity(Purity purity) {
  // Either may call a function that it is given. A pure one may return all that it can reach.
  return purity == Purity::Const
             ? "pure; escape(functions($0..)); may_throw(@exception); result = mix($0..) | unknown"
             : "pure; escape($0..); read($0.., unknown); may_throw(@exception); result = unknown";
}

std::span<const ModelRow> c_models() { return kRows; }

} // namespace lfcpa
