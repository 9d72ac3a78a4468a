// Processes, signals, threads and OpenMP, as data. models_c.cc says how to read it.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr ModelRow kRows[] = {
  // The process.
  {"get{pid,ppid,uid,euid,gid,egid,pgrp,pgid,sid,tid,pagesize,priority,hostid} {,__}sysconf "
   "set{,e,re,res,fs}{uid,gid} set{sid,pgid,pgrp,priority,ns} get_nprocs{,_conf} nice unshare "
   "get_{,av}phys_pages alarm fork daemon sched_get{cpu,scheduler} sched_get_priority_{min,max} "
   "__libc_current_sigrt{min,max} {sem,shm,msg}get", ""},
  {"uname sysinfo", "set($0)"},
  {"getrusage getrlimit getitimer", "set($1)"},
  {"setrlimit prlimit setitimer getres{uid,gid} getloadavg confstr sched_{get,set}affinity "
   "sched_{get,set}param sched_setscheduler __sched_cpucount {shm,msg}ctl", "update($0..)"},
  {"__sched_cpualloc", "result = new"},
  {"__sched_cpufree", "release($0)"},
  // Some of its numbers are addresses.
  {"getauxval", "result = number | <auxv>"},
  {"system", "read($0)"},
  // The child runs in the parent's memory, and wherever it ends, the call returns again.
  {"vfork", "jump_later"},
  {"exec{l,lp,le,v,vp,ve,vpe} fexecve", "read($0.., $1..[*], each(@environ))"},
  {"posix_spawn{,p}", "scan($0); read($1.., each($4), each($5))"},
  {"posix_spawn_file_actions_{init,destroy,addopen,addclose,adddup2,addchdir_np,addfchdir_np} "
   "posix_spawnattr_{init,destroy} "
   "posix_spawnattr_{get,set}{flags,pgroup,sigmask,sigdefault,schedparam,schedpolicy}",
   "update($0..)"},
  {"msgsnd", "output($1)"},
  {"msgrcv", "input($1); yield"},
  {"wait wait{pid,3,4} waitid semop", "update($0..); yield"},

  // The environment. A full array is copied to one of the library's.
  {"getenv secure_getenv",
   "read($0); result = inside(each(@environ)) | <environ text> | null"},
  {"setenv",
   "read($0, $1); old = @environ; all = old | <environ>; e = inside(all, word); "
   "e[0] += each(old) | <environ text> | null; @environ += <environ>"},
  {"putenv",
   "read($0); old = @environ; all = old | <environ>; e = inside(all, word); "
   "e[0] += each(old) | $0 | null; @environ += <environ>"},
  {"unsetenv", "read($0); e = inside(@environ, word); e[0] += e[0]"},
  {"clearenv", "@environ += null"},
  // These permute the arguments, and the long forms store through the table's flags.
  {"getopt __posix_getopt getopt_long{,_only}",
   "when(trusted); read($2); write($3..[*]); scan($4..); permute($1, word); "
   "@optarg = inside(each($1)) | null; @optind = number"},
  {"getopt __posix_getopt getopt_long{,_only}",
   "read($2); escape($1); write($3..[*]); scan($4..); yield"},

  // Leaving.
  {"atexit at_quick_exit __cxa_at_quick_exit", "defer(exit_handlers, $0)"},
  {"on_exit", "defer(exit_handlers, $0, number, $1)"},
  {"exit quick_exit", "exit"},
  {"err errx", "update($1..); stream($1..); exit"},
  {"verr verrx", "update($1.., listed($-1)); stream($1.., listed($-1)); exit"},
  {"error error_at_line",
   "when($0, 0); update($2..); stream($2..); if_linked(error_print_progname, yield)"},
  {"error error_at_line",
   "update($2..); stream($2..); if_linked(error_print_progname, yield); may_exit"},
  {"_exit _Exit abort __assert{,_fail,_perror_fail,_func} __stack_chk_fail __chk_fail", "halt"},
  {"setjmp _setjmp sigsetjmp __sigsetjmp", "pure; write($0)"},
  {"longjmp _longjmp siglongjmp", "pure; read($0); jump"},
  {"makecontext", "escape($0); spawn($1, $3..)"},

  // Shared libraries. Loading and unloading one runs its code.
  {"dlopen dlmopen", "read($0..); outside; result = <dlopen> | null"},
  {"dlclose", "update($0); outside"},
  {"dlsym dlvsym", "read($0..); outside; result = unknown"},
  {"dlerror", "result = <dlerror text> | null"},
  // The nearest symbol, and the start of its file, can be the program's.
  {"dladdr", "escape($0); $1[0] += <dlerror text>; $1[1] += unknown; "
   "$1[2] += <dlerror text> | null; $1[3] += unknown"},
  {"backtrace", "spread($0, unknown)"},
  {"backtrace_symbols", "read($0); p = new; p[*] += inside(p); result = p"},
  {"backtrace_symbols_fd", "read($0)"},

  // Signals.
  {"signal __sysv_signal sysv_signal bsd_signal sigset",
   "spawn($1, number); result = @signal_handler | null | number; @signal_handler += $1"},
  {"sigaction", "when($1, null); set($2); $2[0] += @signal_handler"},
  {"sigaction",
   "f = $1[0]; spawn(f, number, unknown, unknown); set($2); $2[0] += @signal_handler; "
   "@signal_handler += f"},
  {"sigaltstack", "escape($0[0]); set($1)"},
  {"sig{empty,fill,add,del,and,or,isempty}set sigismember sigpending", "pure; update($0..)"},
  {"siginterrupt timer_{delete,gettime,settime,getoverrun}", "update($0..)"},
  // A handler can run before these return, and may leave by `longjmp`.
  {"raise kill killpg tgkill pause sigsuspend pthread_kill", "read($0..); call(unknown)"},
  {"sigqueue pthread_sigqueue", "call(unknown, $2..)"},
  {"sigprocmask pthread_sigmask", "read($1); write($2); call(unknown)"},
  {"sigwaitinfo sigtimedwait", "read($0, $2..); set($1); yield"},
  {"sleep usleep nanosleep clock_nanosleep sched_yield pthread_yield thrd_yield thrd_sleep sigwait",
   "update($0..); yield"},

  // Threads.
  {"pthread_create", "scan($0); read($1); thread($2, $3)"},
  {"thrd_create", "scan($0); spawn($1, $2)"},
  {"pthread_join pthread_{try,timed}join_np", "read($2..); yield; $1[0] += @thread_result"},
  // Cleanup handlers run by unwinding or by `longjmp`, and the last thread to end calls `exit`.
  {"pthread_exit", "@thread_result += $0; may_throw; call(unknown); exit"},
  // `Linked::cancels` has the unwinding. A C program's cleanup handlers are reached by `longjmp`.
  {"pthread_cancel", "@thread_result += number"},
  {"pthread_setcancel{state,type} pthread_testcancel __pthread_unregister_cancel{,_restore}",
   "update($0..)"},
  {"__pthread_register_cancel{,_defer}", "update($0); jump_later"},
  {"__pthread_unwind_next", "read($0); jump"},
  {"thrd_exit", "yield; exit"},
  {"pthread_once call_once", "update($0); yield; repeat($1); yield"},
  {"pthread_self pthread_equal pthread_detach pthread_key_delete thrd_{current,equal,detach} "
   "tss_delete", ""},
  {"pthread_key_create __pthread_key_create tss_create",
   "when(trusted); scan($0); spawn($1, @@thread_specific)"},
  {"pthread_key_create __pthread_key_create tss_create", "scan($0); spawn($1, unknown)"},
  {"pthread_setspecific tss_set", "when(trusted); @@thread_specific += $1"},
  {"pthread_setspecific tss_set", "escape($1); @thread_specific += $1"},
  {"pthread_getspecific tss_get", "when(trusted); result = @@thread_specific | null"},
  {"pthread_getspecific tss_get", "result = @thread_specific | null"},
  {"pthread_atfork __register_atfork", "spawn($0); spawn($1); spawn($2)"},
  {"pthread_{mutex,cond,rwlock,barrier,spin}_{init,destroy} pthread_attr_{init,destroy} "
   "pthread_{mutex,cond,rwlock,barrier}attr_{init,destroy,getpshared,setpshared} "
   "pthread_mutexattr_{get,set}{type,protocol,prioceiling,robust} pthread_mutex_consistent "
   "pthread_condattr_{get,set}clock pthread_rwlockattr_{get,set}kind_np "
   "pthread_attr_{get,set}{detachstate,stacksize,guardsize,scope,schedpolicy,schedparam} "
   "pthread_attr_{get,set}{inheritsched,affinity_np} pthread_getattr_np "
   "pthread_{get,set}{name_np,affinity_np,schedparam} pthread_getcpuclockid "
   "{sem,mtx,cnd}_{init,destroy} sem_{close,unlink}", "update($0..)"},
  {"sem_open", "read($0); result = <semaphore> | null"},
  {"pthread_{mutex,spin}_{,try,un,timed,clock}lock pthread_rwlock_{,try,timed,clock}{rd,wr}lock "
   "pthread_rwlock_unlock pthread_cond_{signal,broadcast,wait,timedwait,clockwait} "
   "pthread_barrier_wait sem_{wait,trywait,timedwait,clockwait,post,getvalue} "
   "mtx_{,try,un,timed}lock cnd_{signal,broadcast,wait,timedwait} thrd_join f{,try,un}lockfile",
   "update($0..); yield"},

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

std::span<const ModelRow> process_models() { return kRows; }

} // namespace lfcpa
