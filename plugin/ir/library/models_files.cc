// Streams, descriptors and the file system, as data. models_c.cc says how to read it.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr ModelRow kRows[] = {
  // Formatted text. Any argument of printf can be the target of a %n.
  {"{,w}printf warn{,x}", "read($0); update($1..); stream($0..)"},
  {"f{,w}printf", "update($0..); stream($0..)"},
  {"{d,s,sn,sw}printf syslog", "write($0); update($1..)"},
  {"v{,w}printf vwarn{,x}", "p = listed($-1); read($0); update($1.., p); stream($0.., p)"},
  {"vf{,w}printf", "p = listed($-1); update($0.., p); stream($0.., p)"},
  {"v{d,s,sn,sw}printf vsyslog", "write($0); update($1.., listed($-1))"},
  {"v{,w}scanf", "read($0); update($1); scan(listed($1..)); stream"},
  {"v{f,s}{,w}scanf", "update($0, $2); read($1); scan(listed($2..)); stream"},
  {"{,w}scanf", "read($0); scan($1..); stream"},
  {"{f,s}{,w}scanf", "update($0); read($1); scan($2..); stream"},
  {"perror psignal herror puts", "read($0..); stream($0..)"},
  {"openlog closelog setlogmask", "read($0..)"},

  // Streams.
  {"fopen fdopen popen tmpfile setmntent", "read($0..); result = <FILE> | null"},
  {"freopen", "read($0, $1); update($2); stream; result = $2 | null"},
  {"{get,put}{,w}char fcloseall _flushlbf", "stream"},
  {"feof ferror clearerr fileno fwide __f{pending,reading,writing,readable,writable,lbf,bufsize} "
   "__f{purge,setlocking}", "update($0)"},
  {"{,f}get{,w}c getw _IO_getc __u{,nder}flow ftell ftello fseek fseeko rewind setlinebuf pclose "
   "endmntent {,f}put{,w}c putw unget{,w}c _IO_putc __overflow fgetpos fsetpos",
   "update($0..); stream"},
  {"fputs fputws", "read($0); update($1); stream($0)"},
  {"fgets fgetws gets", "write($0); update($-1); stream; result = $0 | null"},
  {"getline getdelim __getdelim",
   "release($0[0]); $0[0] += buffer; write($0[0]); read($1); scan($1); update($2..); stream"},
  {"fread", "input($0, $1 * $2); update($3); stream($0)"},
  {"__fread_chk __fread_unlocked_chk", "input($0, $2 * $3); update($4); stream($0)"},
  {"fwrite", "output($0, $1 * $2); update($3); stream($0)"},
  // The macros of <stdio.h> go through the stream's pointers into its buffer.
  {"setbuf setbuffer setvbuf", "when($1, null); update($0); stream"},
  {"setbuf setbuffer setvbuf", "update($0); stream; escape($1); $0[*] += inside($1)"},
  {"fmemopen", "escape($0); write($0); read($2); result = <FILE> | null"},
  // The stream writes the buffer's address and size when it is flushed or closed.
  {"open_{,w}memstream",
   "escape($0, $1); @memstream += $0; $0[0] += unknown; result = <FILE> | null"},
  {"fflush fclose", "update($0); p = @memstream; p[0] += unknown; stream"},
  {"fopencookie",
   "escape($0); read($1); f = $2..; spawn(f, $0, unknown, number); result = <FILE> | null"},
  {"getmntent", "update($0); stream; write(<mntent>); result = <mntent> | null"},
  {"getmntent_r", "update($0); stream; write($2); record($1, inside($2)); result = $1 | null"},
  {"hasmntopt", "read($1); result = inside($0[3]) | null"},

  // Descriptors.
  {"close dup dup2 dup3 lseek isatty fsync fdatasync ftruncate fchmod fchown fchdir umask flock "
   "posix_fadvise posix_fallocate fallocate lockf sync syncfs sync_file_range readahead "
   "close_range closefrom fpathconf getdtablesize eventfd eventfd_write inotify_init{,1} "
   "inotify_rm_watch epoll_create{,1} timerfd_create tee pidfd_{open,getfd,getpid}", ""},
  {"pidfd_spawn{,p}", "scan($0); read($1.., each($4), each($5))"},
  {"read pread __read", "input($1, $2)"},
  {"write pwrite __write", "output($1, $2)"},
  {"readv preadv{,2} preadv64v2", "input(each($1, 2 * word))"},
  {"writev pwritev{,2} pwritev64v2", "output(each($1, 2 * word))"},
  {"pipe pipe2", "write($0)"},
  {"sendfile splice copy_file_range eventfd_read signalfd timerfd_{get,set}time", "update($0..)"},
  {"poll ppoll __ppoll select pselect", "update($0..); yield"},
  // The kernel hands back the data that an event was registered with.
  {"epoll_ctl", "read($3); @@epoll += contents($3)"},
  {"epoll_{wait,pwait,pwait2}", "read($3..); write($1); spread($1, @@epoll); yield"},
  {"fcntl", "update($2..)"},
  // FIONREAD, FIONBIO and FIOASYNC take an `int`, even if that is the first member of a struct.
  {"ioctl", "when($1, 0x541B | 0x5421 | 0x5452); update($2)"},
  {"ioctl prctl ptrace semctl syscall", "kernel($1..); yield"},

  // Terminals.
  {"tc{get,set}attr cf{get,set}{i,o}speed cfsetspeed cfmakeraw", "update($0..)"},
  {"tc{drain,flow,flush,sendbreak,getpgrp,setpgrp,getsid} posix_openpt grantpt unlockpt", ""},
  {"ttyname ptsname getpass", "read($0); result = <terminal text> | null"},
  {"ttyname_r ptsname_r", "write($1)"},
  {"ctermid", "write($0); result = $0 | <terminal text>"},
  {"openpty forkpty", "update($0..)"},

  // Files, by name.
  {"remove rename unlink rmdir mkdir mkfifo mknod chdir chroot {,l}chmod {,l}chown link symlink "
   "{,e,euid}access truncate utime {,l,f}utimes futimens creat open pathconf "
   "{open,unlink,mkdir,mkfifo,mknod,faccess,fchmod,fchown,link,symlink,rename,utimens,futimes}at "
   "{open,rename}at2 open_by_handle_at inotify_add_watch memfd_create shm_{open,unlink} mount "
   "umount{,2} {,l,f}{set,remove}xattr ftok", "read($0..)"},
  {"{,l,f}stat {,f}stat{,v}fs", "read($0); set($1)"},
  {"fstatat __{,l,f}xstat", "read($1); set($2)"},
  {"__fxstatat", "read($2); set($3)"},
  {"statx", "read($1); set($4)"},
  {"readlink {,l,f}listxattr", "read($0); write($1)"},
  {"readlinkat {,l,f}getxattr", "read($0, $1); write($2)"},
  {"name_to_handle_at", "read($1); update($2, $3)"},
  {"getcwd", "when($0, address); write($0); result = $0 | null"},
  {"getcwd", "write($0); result = $0 | new"},
  {"realpath", "when($1, address); read($0); write($1); result = $1 | null"},
  {"realpath", "read($0); write($1); result = $1 | new"},
  {"canonicalize_file_name get_current_dir_name tempnam", "read($0..); result = new"},
  {"tmpnam", "write($0); result = $0 | <path text> | null"},
  {"mk{,o}stemp{,s}", "update($0)"},
  {"mktemp mkdtemp", "update($0); result = $0 | null"},

  // Directories.
  {"opendir fdopendir", "read($0..); result = <DIR> | null"},
  {"readdir", "update($0); result = <dirent> | null"},
  {"readdir_r readdir64_r", "update($0); set($1); $2[0] += $1 | null"},
  {"closedir rewinddir seekdir telldir dirfd", "update($0)"},
  {"getdents64", "numbers($1, $2)"},
  {"scandir",
   "read($0); repeat($2, <dirent>); v = inside(<scandir list>, word); repeat($3, v, v); "
   "$1[0] += <scandir list> | null"},
  {"alphasort versionsort", "read($0[0], $1[0])"},
  {"ftw nftw", "read($0); repeat($1, <ftw text>, <ftw text>, number, <ftw text>)"},
  // With GLOB_ALTDIRFUNC, which is 512, the struct has functions to call. Word 1 is the paths.
  {"glob",
   "when($1, without(512)); read($0); repeat($2, <glob text>, number); $3[0] += number; "
   "$3[1] += <glob list> | null"},
  {"glob", "outside($0..)"},
  {"globfree", "update($0); $0[1] += null"},
};
// clang-format on

} // namespace

std::span<const ModelRow> file_models() { return kRows; }

} // namespace lfcpa
