// The types of the modelled C functions. scripts/library-prototypes writes this file.
#include "ir/library/prototypes.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr Prototype kPrototypes[] = {
  {"any", "mallinfo mallinfo2 pthread_self thrd_current"},
  {"any any", "duplocale uselocale"},
  {"any int int", "div imaxdiv ldiv lldiv"},
  {"any int text any", "newlocale"},
  {"any text", "wctrans"},
  {"any text text", "iconv_open"},
  {"bytes bytes bytes int", "memcpy memmove mempcpy"},
  {"bytes bytes bytes int int", "memccpy"},
  {"bytes bytes bytes int int code", "bsearch"},
  {"bytes bytes bytes ints int code", "lfind lsearch"},
  {"bytes bytes int", "rawmemchr realloc"},
  {"bytes bytes int bytes int", "memmem"},
  {"bytes bytes int int", "memchr memrchr memset memset_explicit reallocarray"},
  {"bytes bytes int int int", "mremap"},
  {"bytes bytes int int int int int", "mmap mmap64"},
  {"bytes bytes pointers code", "tdelete tfind tsearch"},
  {"bytes bytes text", "dlsym"},
  {"bytes bytes text text", "dlvsym"},
  {"bytes int", "malloc pthread_getspecific pvalloc sbrk tss_get valloc"},
  {"bytes int int", "aligned_alloc calloc memalign"},
  {"bytes int text int", "dlmopen"},
  {"bytes text int", "dlopen"},
  {"code int code", "bsd_signal signal sigset sysv_signal"},
  {"float", "drand48"},
  {"float float",
   "acos acosf acosf64 acosh acoshf acoshf64 acoshl acosl asin asinf asinf64 asinh asinhf "
   "asinhf64 asinhl asinl atan atanf atanf64 atanh atanhf atanhf64 atanhl atanl cabs cabsf "
   "cabsf64 cabsl cacos cacosf cacosf64 cacosh cacoshf cacoshf64 cacoshl cacosl carg cargf "
   "cargf64 cargl casin casinf casinf64 casinh casinhf casinhf64 casinhl casinl catan catanf "
   "catanf64 catanh catanhf catanhf64 catanhl catanl cbrt cbrtf cbrtf64 cbrtl ccos ccosf ccosf64 "
   "ccosh ccoshf ccoshf64 ccoshl ccosl ceil ceilf ceilf64 ceill cexp cexpf cexpf64 cexpl cimag "
   "cimagf cimagf64 cimagl clog clogf clogf64 clogl conj conjf conjf64 conjl cos cosf cosf64 "
   "cosh coshf coshf64 coshl cosl cproj cprojf cprojf64 cprojl creal crealf crealf64 creall csin "
   "csinf csinf64 csinh csinhf csinhf64 csinhl csinl csqrt csqrtf csqrtf64 csqrtl ctan ctanf "
   "ctanf64 ctanh ctanhf ctanhf64 ctanhl ctanl erf erfc erfcf erfcf64 erfcl erff erff64 erfl exp "
   "exp10 exp10f exp10f64 exp10l exp2 exp2f exp2f64 exp2l expf expf64 expl expm1 expm1f expm1f64 "
   "expm1l fabs fabsf fabsf64 fabsl floor floorf floorf64 floorl j0 j0f j0f64 j0l j1 j1f j1f64 "
   "j1l lgamma lgammaf lgammaf64 lgammal log log10 log10f log10f64 log10l log1p log1pf log1pf64 "
   "log1pl log2 log2f log2f64 log2l logb logbf logbf64 logbl logf logf64 logl nearbyint "
   "nearbyintf nearbyintf64 nearbyintl rint rintf rintf64 rintl round roundeven roundevenf "
   "roundevenf64 roundevenl roundf roundf64 roundl significand significandf significandl sin "
   "sinf sinf64 sinh sinhf sinhf64 sinhl sinl sqrt sqrtf sqrtf64 sqrtl tan tanf tanf64 tanh "
   "tanhf tanhf64 tanhl tanl tgamma tgammaf tgammaf64 tgammal trunc truncf truncf64 truncl y0 "
   "y0f y0f64 y0l y1 y1f y1f64 y1l"},
  {"float float float",
   "atan2 atan2f atan2f64 atan2l copysign copysignf copysignf64 copysignl cpow cpowf cpowf64 "
   "cpowl drem dremf dreml fdim fdimf fdimf64 fdiml fmax fmaxf fmaxf64 fmaxl fmin fminf fminf64 "
   "fminl fmod fmodf fmodf64 fmodl hypot hypotf hypotf64 hypotl nextafter nextafterf "
   "nextafterf64 nextafterl nexttoward nexttowardf nexttowardl pow powf powf64 powl remainder "
   "remainderf remainderf64 remainderl"},
  {"float float float float", "fma fmaf fmaf64 fmal"},
  {"float float float ints", "remquo remquof remquof64 remquol"},
  {"float float int",
   "ldexp ldexpf ldexpf64 ldexpl scalbln scalblnf scalblnf64 scalblnl scalbn scalbnf scalbnf64 "
   "scalbnl"},
  {"float float ints",
   "frexp frexpf frexpf64 frexpl lgamma_r lgammaf_r lgammal_r modf modff modff64 modfl"},
  {"float int float", "jn jnf jnf64 jnl yn ynf ynf64 ynl"},
  {"float int int", "difftime"},
  {"float ints", "erand48"},
  {"float ints pointers", "wcstod wcstof wcstof64 wcstold"},
  {"float ints pointers any", "wcstod_l wcstof_l wcstold_l"},
  {"float text", "atof nan nanf nanf64 nanl"},
  {"float text pointers", "strtod strtof strtof128 strtof32 strtof64 strtold"},
  {"float text pointers any", "strtod_l strtof_l strtold_l"},
  {"handle", "tmpfile tmpfile64"},
  {"handle bytes int text", "fmemopen"},
  {"handle bytes text any", "fopencookie"},
  {"handle int", "fdopendir"},
  {"handle int text", "fdopen"},
  {"handle pointers ints", "open_memstream"},
  {"handle text", "opendir"},
  {"handle text text", "fopen fopen64 popen setmntent"},
  {"handle text text handle", "freopen freopen64"},
  {"int",
   "arc4random clearenv clock fcloseall fegetround fork get_avphys_pages get_nprocs "
   "get_nprocs_conf get_phys_pages getchar getchar_unlocked getdtablesize getegid geteuid getgid "
   "gethostid getpagesize getpgrp getpid getppid gettid getuid getwchar getwchar_unlocked "
   "inotify_init lckpwdf lrand48 mrand48 munlockall pause pthread_yield rand random sched_getcpu "
   "sched_yield setsid ulckpwdf vfork"},
  {"int any",
   "iconv_close pthread_cancel pthread_detach setjmp thrd_detach timer_delete timer_getoverrun"},
  {"int any any", "pthread_equal thrd_equal"},
  {"int any code bytes", "thrd_create"},
  {"int any int", "pthread_kill"},
  {"int any int any", "pthread_sigqueue"},
  {"int any int record", "pthread_getaffinity_np pthread_setaffinity_np"},
  {"int any int struct:itimerspec struct:itimerspec", "timer_settime"},
  {"int any int struct:sched_param", "pthread_setschedparam"},
  {"int any ints", "pthread_getcpuclockid thrd_join"},
  {"int any ints struct:sched_param", "pthread_getschedparam"},
  {"int any pointers", "pthread_join pthread_tryjoin_np"},
  {"int any pointers ints pointers ints", "iconv"},
  {"int any pointers struct:timespec", "pthread_timedjoin_np"},
  {"int any record", "pthread_getattr_np"},
  {"int any record code bytes", "pthread_create"},
  {"int any struct:itimerspec", "timer_gettime"},
  {"int any text", "pthread_setname_np"},
  {"int any text int", "pthread_getname_np"},
  {"int bytes", "brk dlclose malloc_usable_size shmdt"},
  {"int bytes bytes int", "bcmp memcmp"},
  {"int bytes int", "getentropy mlock munlock munmap"},
  {"int bytes int int", "getrandom madvise mprotect msync posix_madvise"},
  {"int bytes int int handle", "fread fread_unlocked fwrite fwrite_unlocked"},
  {"int bytes int int int", "pkey_mprotect"},
  {"int bytes int int struct:hostent text int pointers ints", "gethostbyaddr_r"},
  {"int bytes int text", "mincore"},
  {"int bytes record", "dladdr"},
  {"int code", "at_quick_exit atexit"},
  {"int code bytes", "on_exit"},
  {"int code code code", "pthread_atfork"},
  {"int float",
   "finite finitef finitel ilogb ilogbf ilogbf64 ilogbl isinf isinff isinfl isnan isnanf isnanl "
   "llrint llrintf llrintf64 llrintl llround llroundf llroundf64 llroundl lrint lrintf lrintf64 "
   "lrintl lround lroundf lroundf64 lroundl"},
  {"int handle",
   "closedir dirfd endmntent fclose feof feof_unlocked ferror ferror_unlocked fflush "
   "fflush_unlocked fgetc fgetc_unlocked fileno fileno_unlocked ftell ftello ftello64 "
   "ftrylockfile getc getc_unlocked getw pclose telldir"},
  {"int handle int int", "fseek fseeko fseeko64"},
  {"int handle record", "fgetpos fgetpos64 fsetpos fsetpos64"},
  {"int handle struct:dirent pointers", "readdir64_r readdir_r"},
  {"int handle text", "fprintf fscanf"},
  {"int handle text any", "vfprintf vfscanf"},
  {"int handle text int int", "setvbuf"},
  {"int int",
   "abs alarm arc4random_uniform btowc close dup epoll_create epoll_create1 fchdir fdatasync "
   "feclearexcept feraiseexcept fesetround fetestexcept ffs ffsl ffsll fsync getauxval getpgid "
   "getsid gnu_dev_major gnu_dev_minor grantpt htonl htons imaxabs inotify_init1 isalnum isalpha "
   "isascii isatty isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper "
   "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct iswspace "
   "iswupper iswxdigit isxdigit labs llabs malloc_trim mlockall nice ntohl ntohs pidfd_getpid "
   "posix_openpt prctl pthread_key_delete ptrace putchar putchar_unlocked putwchar "
   "putwchar_unlocked raise re_set_syntax sched_get_priority_max sched_get_priority_min "
   "sched_getscheduler setegid seteuid setfsgid setfsuid setgid setlogmask setuid sleep "
   "sockatmark syncfs syscall sysconf tcdrain tcgetpgrp tcgetsid toascii tolower toupper "
   "towlower towupper umask unlockpt unshare usleep wctob wcwidth"},
  {"int int any",
   "isalnum_l isalpha_l isblank_l iscntrl_l isdigit_l isgraph_l islower_l isprint_l ispunct_l "
   "isspace_l isupper_l iswalnum_l iswalpha_l iswblank_l iswcntrl_l iswdigit_l iswgraph_l "
   "iswlower_l iswprint_l iswpunct_l iswspace_l iswupper_l iswxdigit_l isxdigit_l tolower_l "
   "toupper_l towctrans towlower_l towupper_l"},
  {"int int bytes", "pthread_setspecific tss_set"},
  {"int int bytes int", "getdents64 read write"},
  {"int int bytes int int", "msgsnd pread pread64 pwrite pwrite64 recv send"},
  {"int int bytes int int int", "msgrcv"},
  {"int int bytes int int struct:sockaddr int", "sendto"},
  {"int int bytes int int struct:sockaddr ints", "recvfrom"},
  {"int int handle", "fputc fputc_unlocked putc putc_unlocked putw ungetc"},
  {"int int int",
   "daemon dup2 eventfd eventfd_write fchmod fcntl fcntl64 flock fpathconf ftruncate ftruncate64 "
   "getpriority gnu_dev_makedev inotify_rm_watch ioctl iswctype kill killpg listen mallopt "
   "msgget pidfd_open setns setpgid setregid setreuid shutdown siginterrupt tcflow tcflush "
   "tcsendbreak tcsetpgrp timerfd_create"},
  {"int int int any", "iswctype_l sigqueue"},
  {"int int int int",
   "close_range dup3 fchown lockf lockf64 lseek lseek64 pidfd_getfd posix_fallocate "
   "posix_fallocate64 readahead semctl semget setpriority setresgid setresuid shmget socket "
   "tgkill"},
  {"int int int int bytes int", "setsockopt"},
  {"int int int int bytes ints", "getsockopt"},
  {"int int int int int",
   "fallocate fallocate64 posix_fadvise posix_fadvise64 sync_file_range tee"},
  {"int int int int ints", "socketpair"},
  {"int int int int struct:epoll_event", "epoll_ctl"},
  {"int int int ints int", "sendfile sendfile64"},
  {"int int int record", "sched_getaffinity sched_setaffinity"},
  {"int int int record int", "waitid"},
  {"int int int struct:itimerspec struct:itimerspec", "timerfd_settime"},
  {"int int int struct:msqid_ds", "msgctl"},
  {"int int int struct:rlimit struct:rlimit", "prlimit prlimit64"},
  {"int int int struct:sched_param", "sched_setscheduler"},
  {"int int int struct:shmid_ds", "shmctl"},
  {"int int int struct:termios", "tcsetattr"},
  {"int int int struct:timespec struct:timespec", "clock_nanosleep"},
  {"int int ints", "eventfd_read getgroups pthread_setcancelstate pthread_setcanceltype setgroups"},
  {"int int ints int", "waitpid"},
  {"int int ints int ints int int", "copy_file_range splice"},
  {"int int ints int struct:rusage", "wait4"},
  {"int int pointers pointers", "fexecve"},
  {"int int pointers text", "getopt"},
  {"int int pointers text struct:option ints", "getopt_long getopt_long_only"},
  {"int int record", "fputwc fputwc_unlocked putwc putwc_unlocked ungetwc"},
  {"int int record int", "signalfd"},
  {"int int record record", "pthread_sigmask sigprocmask"},
  {"int int record record record struct:timespec record", "pselect"},
  {"int int record record record struct:timeval", "select"},
  {"int int record text int", "regerror"},
  {"int int struct:epoll_event int int", "epoll_wait"},
  {"int int struct:epoll_event int int record", "epoll_pwait"},
  {"int int struct:epoll_event int struct:timespec record", "epoll_pwait2"},
  {"int int struct:file_handle int", "open_by_handle_at"},
  {"int int struct:group text int pointers", "getgrgid_r"},
  {"int int struct:iovec int", "readv writev"},
  {"int int struct:iovec int int", "preadv preadv64 pwritev pwritev64"},
  {"int int struct:iovec int int int", "preadv2 preadv64v2 pwritev2 pwritev64v2"},
  {"int int struct:itimerspec", "timerfd_gettime"},
  {"int int struct:itimerval", "getitimer"},
  {"int int struct:itimerval struct:itimerval", "setitimer"},
  {"int int struct:mmsghdr int int", "sendmmsg"},
  {"int int struct:mmsghdr int int struct:timespec", "recvmmsg"},
  {"int int struct:msghdr int", "recvmsg sendmsg"},
  {"int int struct:passwd text int pointers", "getpwuid_r"},
  {"int int struct:protoent text int pointers", "getprotobynumber_r"},
  {"int int struct:rlimit", "getrlimit getrlimit64 setrlimit setrlimit64"},
  {"int int struct:rusage", "getrusage"},
  {"int int struct:sched_param", "sched_getparam sched_setparam"},
  {"int int struct:sembuf int", "semop"},
  {"int int struct:sigaction struct:sigaction", "sigaction"},
  {"int int struct:sockaddr int", "bind connect"},
  {"int int struct:sockaddr ints", "accept getpeername getsockname"},
  {"int int struct:sockaddr ints int", "accept4"},
  {"int int struct:stat", "fstat fstat64"},
  {"int int struct:statfs", "fstatfs fstatfs64"},
  {"int int struct:statvfs", "fstatvfs fstatvfs64"},
  {"int int struct:termios", "tcgetattr"},
  {"int int struct:timespec", "clock_getres clock_gettime clock_settime futimens"},
  {"int int struct:timeval", "futimes"},
  {"int int text", "dprintf fremovexattr"},
  {"int int text any", "vdprintf"},
  {"int int text bytes", "inet_pton"},
  {"int int text bytes int", "fgetxattr"},
  {"int int text bytes int int", "fsetxattr"},
  {"int int text int",
   "confstr flistxattr inotify_add_watch mkdirat mkfifoat openat openat64 ptsname_r ttyname_r "
   "unlinkat"},
  {"int int text int int", "faccessat fchmodat mknodat"},
  {"int int text int int int", "fchownat"},
  {"int int text int int struct:statx", "statx"},
  {"int int text int text", "renameat"},
  {"int int text int text int", "linkat renameat2"},
  {"int int text struct:file_handle ints int", "name_to_handle_at"},
  {"int int text struct:open_how int", "openat2"},
  {"int int text struct:servent text int pointers", "getservbyport_r"},
  {"int int text struct:stat int", "fstatat fstatat64"},
  {"int int text struct:timespec int", "utimensat"},
  {"int int text struct:timeval", "futimesat"},
  {"int int text text int", "readlinkat"},
  {"int ints", "jrand48 nrand48 pipe rand_r time wait wcslen wprintf wscanf"},
  {"int ints any", "vwprintf vwscanf"},
  {"int ints code", "tss_create"},
  {"int ints int", "getloadavg pipe2 wcsnlen wcswidth"},
  {"int ints int ints", "swprintf"},
  {"int ints int ints any", "vswprintf"},
  {"int ints int ints struct:tm", "wcsftime"},
  {"int ints int ints struct:tm any", "wcsftime_l"},
  {"int ints int struct:rusage", "wait3"},
  {"int ints ints", "swscanf wcscasecmp wcscmp wcscoll wcscspn wcsspn"},
  {"int ints ints any", "vswscanf wcscasecmp_l wcscoll_l"},
  {"int ints ints int", "wcslcat wcslcpy wcsncasecmp wcsncmp wcsxfrm wmemcmp"},
  {"int ints ints int any", "wcsncasecmp_l wcsxfrm_l"},
  {"int ints ints ints", "getresgid getresuid"},
  {"int ints ints text struct:termios struct:winsize", "openpty"},
  {"int ints pointers int", "wcstoimax wcstol wcstoll wcstoq wcstoul wcstoull wcstoumax wcstouq"},
  {"int ints pointers int any", "wcstol_l wcstoll_l wcstoul_l wcstoull_l"},
  {"int ints pointers int int record", "mbsnrtowcs"},
  {"int ints pointers int record", "mbsrtowcs"},
  {"int ints record", "fputws fputws_unlocked"},
  {"int ints text int", "mbstowcs mbtowc"},
  {"int ints text int record", "mbrtoc16 mbrtoc32 mbrtowc"},
  {"int ints text record record pointers pointers",
   "pidfd_spawn pidfd_spawnp posix_spawn posix_spawnp"},
  {"int ints text struct:termios struct:winsize", "forkpty"},
  {"int pointers", "getifaddrs"},
  {"int pointers int", "backtrace"},
  {"int pointers int int", "posix_memalign"},
  {"int pointers ints handle", "getline"},
  {"int pointers ints int handle", "getdelim"},
  {"int pointers pointers", "alphasort alphasort64 versionsort versionsort64"},
  {"int pointers pointers pointers", "getsubopt"},
  {"int pointers text", "asprintf"},
  {"int pointers text any", "vasprintf"},
  {"int record",
   "cnd_broadcast cnd_init cnd_signal fegetenv feholdexcept fesetenv feupdateenv fgetwc "
   "fgetwc_unlocked getwc getwc_unlocked mbsinit mtx_lock mtx_trylock mtx_unlock "
   "posix_spawn_file_actions_destroy posix_spawn_file_actions_init posix_spawnattr_destroy "
   "posix_spawnattr_init pthread_attr_destroy pthread_attr_init pthread_barrier_destroy "
   "pthread_barrier_wait pthread_barrierattr_destroy pthread_barrierattr_init "
   "pthread_cond_broadcast pthread_cond_destroy pthread_cond_signal pthread_condattr_destroy "
   "pthread_condattr_init pthread_mutex_consistent pthread_mutex_destroy pthread_mutex_lock "
   "pthread_mutex_trylock pthread_mutex_unlock pthread_mutexattr_destroy pthread_mutexattr_init "
   "pthread_rwlock_destroy pthread_rwlock_rdlock pthread_rwlock_tryrdlock "
   "pthread_rwlock_trywrlock pthread_rwlock_unlock pthread_rwlock_wrlock "
   "pthread_rwlockattr_destroy pthread_rwlockattr_init pthread_spin_destroy pthread_spin_lock "
   "pthread_spin_trylock pthread_spin_unlock sem_close sem_destroy sem_post sem_trywait sem_wait "
   "sigemptyset sigfillset sigisemptyset sigpending sigsuspend"},
  {"int record code", "pthread_key_create pthread_once"},
  {"int record int",
   "fegetexceptflag fesetexceptflag fwide mtx_init posix_spawn_file_actions_addclose "
   "posix_spawn_file_actions_addfchdir_np posix_spawnattr_setflags posix_spawnattr_setpgroup "
   "posix_spawnattr_setschedpolicy pthread_attr_setdetachstate pthread_attr_setguardsize "
   "pthread_attr_setinheritsched pthread_attr_setschedpolicy pthread_attr_setscope "
   "pthread_attr_setstacksize pthread_barrierattr_setpshared pthread_condattr_setclock "
   "pthread_condattr_setpshared pthread_mutexattr_setprioceiling pthread_mutexattr_setprotocol "
   "pthread_mutexattr_setpshared pthread_mutexattr_setrobust pthread_mutexattr_settype "
   "pthread_rwlockattr_setkind_np pthread_rwlockattr_setpshared pthread_spin_init sigaddset "
   "sigdelset sigismember"},
  {"int record int int", "posix_spawn_file_actions_adddup2 sem_init"},
  {"int record int record", "pthread_attr_getaffinity_np pthread_attr_setaffinity_np"},
  {"int record int struct:timespec",
   "pthread_mutex_clocklock pthread_rwlock_clockrdlock pthread_rwlock_clockwrlock sem_clockwait"},
  {"int record int text int int", "posix_spawn_file_actions_addopen"},
  {"int record ints",
   "fwprintf fwscanf posix_spawnattr_getflags posix_spawnattr_getpgroup "
   "posix_spawnattr_getschedpolicy pthread_attr_getdetachstate pthread_attr_getguardsize "
   "pthread_attr_getinheritsched pthread_attr_getschedpolicy pthread_attr_getscope "
   "pthread_attr_getstacksize pthread_barrierattr_getpshared pthread_condattr_getclock "
   "pthread_condattr_getpshared pthread_mutexattr_getprioceiling pthread_mutexattr_getprotocol "
   "pthread_mutexattr_getpshared pthread_mutexattr_getrobust pthread_mutexattr_gettype "
   "pthread_rwlockattr_getkind_np pthread_rwlockattr_getpshared sem_getvalue sigwait"},
  {"int record ints any", "vfwprintf vfwscanf"},
  {"int record record",
   "cnd_wait posix_spawnattr_getsigdefault posix_spawnattr_getsigmask "
   "posix_spawnattr_setsigdefault posix_spawnattr_setsigmask pthread_cond_init pthread_cond_wait "
   "pthread_mutex_init pthread_rwlock_init sigaltstack sigwaitinfo"},
  {"int record record int", "pthread_barrier_init"},
  {"int record record int struct:timespec", "pthread_cond_clockwait"},
  {"int record record record", "sigandset sigorset"},
  {"int record record struct:timespec", "cnd_timedwait pthread_cond_timedwait sigtimedwait"},
  {"int record struct:sched_param",
   "posix_spawnattr_getschedparam posix_spawnattr_setschedparam pthread_attr_getschedparam "
   "pthread_attr_setschedparam"},
  {"int record struct:timespec",
   "mtx_timedlock pthread_mutex_timedlock pthread_rwlock_timedrdlock pthread_rwlock_timedwrlock "
   "sem_timedwait"},
  {"int record text", "posix_spawn_file_actions_addchdir_np"},
  {"int record text int", "regcomp"},
  {"int record text int record int", "regexec"},
  {"int struct:group handle", "putgrent"},
  {"int struct:obstack text", "obstack_printf"},
  {"int struct:obstack text any", "obstack_vprintf"},
  {"int struct:passwd handle", "putpwent"},
  {"int struct:pollfd int int", "poll"},
  {"int struct:pollfd int struct:timespec record", "ppoll"},
  {"int struct:re_pattern_buffer", "re_compile_fastmap"},
  {"int struct:re_pattern_buffer text int int int struct:re_registers", "re_search"},
  {"int struct:re_pattern_buffer text int int struct:re_registers", "re_match"},
  {"int struct:sockaddr int text int text int int", "getnameinfo"},
  {"int struct:spwd handle", "putspent"},
  {"int struct:sysinfo", "sysinfo"},
  {"int struct:termios", "cfgetispeed cfgetospeed"},
  {"int struct:termios int", "cfsetispeed cfsetospeed cfsetspeed"},
  {"int struct:timeb", "ftime"},
  {"int struct:timespec int", "timespec_get timespec_getres"},
  {"int struct:timespec struct:timespec", "nanosleep thrd_sleep"},
  {"int struct:timeval any", "settimeofday"},
  {"int struct:timeval bytes", "gettimeofday"},
  {"int struct:tm", "mktime timegm timelocal"},
  {"int struct:tms", "times"},
  {"int struct:utsname", "uname"},
  {"int text",
   "a64l atoi atol atoll chdir chroot if_nametoindex inet_addr inet_network mkstemp mkstemp64 "
   "printf putenv puts remove rmdir rpmatch scanf sem_unlink shm_unlink strlen system umount "
   "unlink unsetenv utmpname utmpxname wctype"},
  {"int text any", "vprintf vscanf wctype_l"},
  {"int text code int", "ftw ftw64"},
  {"int text code int int", "nftw nftw64"},
  {"int text handle", "fputs fputs_unlocked"},
  {"int text int",
   "access chmod creat creat64 eaccess euidaccess ftok getdomainname gethostname getlogin_r "
   "initgroups lchmod mblen memfd_create mkdir mkfifo mkostemp mkostemp64 mkstemps mkstemps64 "
   "open open64 pathconf setdomainname sethostname strnlen truncate truncate64 umount2 wctomb"},
  {"int text int code record", "glob glob64"},
  {"int text int int", "chown lchown mknod mkostemps mkostemps64 shm_open"},
  {"int text int ints ints", "getgrouplist"},
  {"int text int record", "c16rtomb c32rtomb mbrlen wcrtomb"},
  {"int text int struct:hostent text int pointers ints", "gethostbyname2_r"},
  {"int text int text", "snprintf symlinkat"},
  {"int text int text any", "vsnprintf"},
  {"int text int text struct:tm", "strftime"},
  {"int text int text struct:tm any", "strftime_l"},
  {"int text ints int", "wcstombs"},
  {"int text pointers", "execv execvp"},
  {"int text pointers code code", "scandir scandir64"},
  {"int text pointers int", "strtoimax strtol strtoll strtoq strtoul strtoull strtoumax strtouq"},
  {"int text pointers int any", "strtol_l strtoll_l strtoul_l strtoull_l"},
  {"int text pointers int int record", "wcsnrtombs"},
  {"int text pointers int record", "wcsrtombs"},
  {"int text pointers pointers", "execve execvpe"},
  {"int text struct:group text int pointers", "getgrnam_r"},
  {"int text struct:hostent text int pointers ints", "gethostbyname_r"},
  {"int text struct:in_addr", "inet_aton"},
  {"int text struct:passwd text int pointers", "getpwnam_r"},
  {"int text struct:protoent text int pointers", "getprotobyname_r"},
  {"int text struct:spwd text int pointers", "getspnam_r"},
  {"int text struct:stat", "lstat lstat64 stat stat64"},
  {"int text struct:statfs", "statfs statfs64"},
  {"int text struct:statvfs", "statvfs statvfs64"},
  {"int text struct:timeval", "lutimes utimes"},
  {"int text struct:utimbuf", "utime"},
  {"int text text",
   "execl execle execlp link lremovexattr removexattr rename sprintf sscanf strcasecmp strcmp "
   "strcoll strcspn strspn strverscmp symlink"},
  {"int text text any", "strcasecmp_l strcoll_l vsprintf vsscanf"},
  {"int text text bytes int", "getxattr lgetxattr"},
  {"int text text bytes int int", "lsetxattr setxattr"},
  {"int text text int",
   "fnmatch listxattr llistxattr readlink setenv strlcat strlcpy strncasecmp strncmp strxfrm"},
  {"int text text int any", "strncasecmp_l strxfrm_l"},
  {"int text text struct:addrinfo pointers", "getaddrinfo"},
  {"int text text struct:servent text int pointers", "getservbyname_r"},
  {"int text text text int bytes", "mount"},
  {"ints ints", "wcsdup"},
  {"ints ints int", "wcschr wcschrnul wcsrchr"},
  {"ints ints int int", "wmemchr wmemset"},
  {"ints ints int record", "fgetws fgetws_unlocked"},
  {"ints ints ints", "wcpcpy wcscat wcscpy wcspbrk wcsstr"},
  {"ints ints ints int", "wcpncpy wcsncat wcsncpy wmemcpy wmemmove wmempcpy"},
  {"ints ints ints pointers", "wcstok"},
  {"pointers pointers int", "backtrace_symbols"},
  {"record pointers ints", "open_wmemstream"},
  {"record text int", "sem_open"},
  {"struct:dirent handle", "readdir readdir64"},
  {"struct:group", "getgrent"},
  {"struct:group handle", "fgetgrent"},
  {"struct:group int", "getgrgid"},
  {"struct:group text", "getgrnam"},
  {"struct:hostent", "gethostent"},
  {"struct:hostent bytes int int", "gethostbyaddr"},
  {"struct:hostent text", "gethostbyname"},
  {"struct:hostent text int", "gethostbyname2"},
  {"struct:lconv", "localeconv"},
  {"struct:mntent handle", "getmntent"},
  {"struct:mntent handle struct:mntent text int", "getmntent_r"},
  {"struct:netent", "getnetent"},
  {"struct:netent int int", "getnetbyaddr"},
  {"struct:netent text", "getnetbyname"},
  {"struct:passwd", "getpwent"},
  {"struct:passwd handle", "fgetpwent"},
  {"struct:passwd int", "getpwuid"},
  {"struct:passwd text", "getpwnam"},
  {"struct:protoent", "getprotoent"},
  {"struct:protoent int", "getprotobynumber"},
  {"struct:protoent text", "getprotobyname"},
  {"struct:servent", "getservent"},
  {"struct:servent int text", "getservbyport"},
  {"struct:servent text text", "getservbyname"},
  {"struct:spwd", "getspent"},
  {"struct:spwd handle", "fgetspent"},
  {"struct:spwd text", "getspnam sgetspent"},
  {"struct:tm ints", "gmtime localtime"},
  {"struct:tm ints struct:tm", "gmtime_r localtime_r"},
  {"struct:utmp", "getutent"},
  {"struct:utmp struct:utmp", "getutid getutline pututline"},
  {"struct:utmpx", "getutxent"},
  {"struct:utmpx struct:utmpx", "getutxid getutxline pututxline"},
  {"text",
   "dlerror get_current_dir_name getlogin getusershell gnu_get_libc_release gnu_get_libc_version"},
  {"text any", "inet_ntoa"},
  {"text int",
   "gai_strerror hstrerror l64a nl_langinfo ptsname sigabbrev_np sigdescr_np strerror "
   "strerrordesc_np strerrorname_np strsignal ttyname"},
  {"text int any", "nl_langinfo_l strerror_l"},
  {"text int bytes text int", "inet_ntop"},
  {"text int text", "if_indextoname setlocale"},
  {"text ints", "ctime"},
  {"text ints text", "ctime_r"},
  {"text pointers text", "strsep"},
  {"text struct:mntent text", "hasmntopt"},
  {"text struct:tm", "asctime"},
  {"text struct:tm text", "asctime_r"},
  {"text text",
   "basename canonicalize_file_name ctermid dirname getenv getpass gets gettext mkdtemp mktemp "
   "secure_getenv strdup textdomain tmpnam"},
  {"text text int", "getcwd index rindex strchr strchrnul strndup strrchr"},
  {"text text int handle", "fgets fgets_unlocked"},
  {"text text int struct:re_pattern_buffer", "re_compile_pattern"},
  {"text text text",
   "bind_textdomain_codeset bindtextdomain dgettext realpath stpcpy strcasestr strcat strcpy "
   "strpbrk strstr strtok tempnam"},
  {"text text text int", "dcgettext ngettext stpncpy strncat strncpy"},
  {"text text text pointers", "strtok_r"},
  {"text text text struct:tm", "strptime"},
  {"text text text struct:tm any", "strptime_l"},
  {"text text text text int", "dngettext"},
  {"text text text text int int", "dcngettext"},
  {"void",
   "abort closelog endgrent endhostent endnetent endprotoent endpwent endservent endspent "
   "endusershell endutent endutxent malloc_stats mtrace muntrace pthread_testcancel setgrent "
   "setpwent setspent setusershell setutent setutxent sync thrd_yield tzset"},
  {"void any", "freelocale"},
  {"void any int", "longjmp siglongjmp"},
  {"void bytes", "cfree free pthread_exit"},
  {"void bytes bytes int", "bcopy swab"},
  {"void bytes code", "tdestroy twalk"},
  {"void bytes code bytes", "twalk_r"},
  {"void bytes int", "arc4random_buf bzero explicit_bzero free_sized"},
  {"void bytes int int", "free_aligned_sized"},
  {"void bytes int int code", "qsort"},
  {"void bytes int int code bytes", "qsort_r"},
  {"void float ints ints", "sincos sincosf sincosf64 sincosl"},
  {"void handle", "clearerr clearerr_unlocked flockfile funlockfile rewind rewinddir setlinebuf"},
  {"void handle int", "seekdir"},
  {"void handle text", "setbuf"},
  {"void handle text int", "setbuffer"},
  {"void int",
   "closefrom exit quick_exit sethostent setnetent setprotoent setservent srand srand48 srandom "
   "thrd_exit tss_delete"},
  {"void int int text", "error"},
  {"void int int text int text", "error_at_line"},
  {"void int text", "err errx psignal syslog"},
  {"void int text any", "verr verrx vsyslog"},
  {"void pointers int int", "backtrace_symbols_fd"},
  {"void record", "cnd_destroy globfree globfree64 mtx_destroy regfree"},
  {"void record code", "call_once"},
  {"void record code int", "makecontext"},
  {"void struct:addrinfo", "freeaddrinfo"},
  {"void struct:ifaddrs", "freeifaddrs"},
  {"void struct:obstack bytes", "obstack_free"},
  {"void struct:termios", "cfmakeraw"},
  {"void text", "herror perror warn warnx"},
  {"void text any", "vwarn vwarnx"},
  {"void text int int", "openlog"},
  {"void text struct:utmp", "updwtmp"},
  {"void text struct:utmpx", "updwtmpx"},
};
// clang-format on

} // namespace

std::span<const Prototype> prototypes() { return kPrototypes; }

} // namespace lfcpa
