// The C library's memory, text, numbers and time, as data. docs/models.md explains the notation.
//
// A result that is not set is a plain number. Where wide arguments can shift the lanes, or a `_chk`
// form adds some, pointers count from the end. Constants are Linux's.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

// clang-format off
constexpr ModelRow kRows[] = {
  // Allocation.
  {"malloc valloc __libc_malloc", "primitive; result = new($0)"},
  {"pvalloc", "primitive; result = new"},
  {"calloc __libc_calloc", "primitive; result = zeroed($0 * $1)"},
  {"aligned_alloc memalign __libc_memalign", "primitive; result = new($1, $0)"},
  {"realloc __libc_realloc", "primitive; p = new($1); merge(p, $0); write($0); result = p"},
  {"reallocarray", "p = new($1 * $2); merge(p, $0); release($0); result = p"},
  {"posix_memalign", "primitive; $0[0] += buffer($2, $1)"},
  {"free cfree __libc_free munmap shmdt", "primitive; write($0)"},
  {"free_sized free_aligned_sized", "release($0)"},
  {"malloc_usable_size malloc_trim mallopt posix_madvise msync m{,un}lock", "primitive; read($0)"},
  {"mallinfo{,2} malloc_stats m{,un}trace m{,un}lockall brk", "primitive"},
  {"sbrk __sbrk", "primitive; result = <break>"},
  {"strdup strndup wcsdup __strdup __strndup", "read($0); result = new"},
  {"asprintf __asprintf", "update($1..); $0[0] = buffer"},
  {"vasprintf", "update($1.., listed($-1)); $0[0] = buffer"},

  // Mappings, which are whole pages. 3 is PROT_READ | PROT_WRITE and 1 is MAP_SHARED. A handler
  // is told the address of a fault. Shared pages can be mapped twice, or be a child's too.
  {"mmap",
   "when($0, null); when($2, 3); when($3, without(1)); when($4, -1); primitive; result = zeroed"},
  {"mmap",
   "when($0, null); when($3, without(1)); when($4, -1); primitive; result = zeroed; "
   "if_linked(sigaction, escape(result))"},
  {"mmap",
   "when(trusted); when($0, null); when($2, 1 | 3); when($3, without(1)); primitive; "
   "result = zeroed; numbers(result)"},
  {"mmap",
   "when(trusted); primitive; p = zeroed; numbers(p | $0); result = p | $0 | inside(@@mapped); "
   "@@mapped += result; if_linked(fork | daemon | forkpty, share(result)); "
   "if_linked(sigaction, escape(result))"},
  {"mmap",
   "primitive; p = zeroed; input(p); escape(p, $0); result = p | $0; "
   "if_linked(fork | daemon | forkpty, share(result))"},
  {"mremap", "primitive; p = zeroed; merge(p, $0); result = p | $0 | $4.."},
  {"mprotect pkey_mprotect", "primitive; read($0); if_linked(sigaction, escape($0))"},
  // MADV_DONTNEED gives back zeroed pages.
  {"madvise", "primitive; fill($0, 0)"},
  {"mincore", "primitive; write($2)"},

  // Obstacks. Words 1 to 4 are the chunk, the object's start and end, and the chunk's end; 7 to 9
  // the two functions and their extra argument. A chunk starts with its end and the chunk before.
  {"_obstack_begin",
   "$0[7] = $3; $0[8] = $4; $0[9] = null; c = call($3, number); c[0] = inside(c); c[1] = null; "
   "$0[1] = c; $0[2] = inside(c); $0[3] = inside(c); $0[4] = inside(c); "
   "if_linked(obstack_alloc_failed_handler, yield); may_exit"},
  {"_obstack_begin_1",
   "$0[7] = $3; $0[8] = $4; $0[9] = $5; c = call($3, $5, number); c[0] = inside(c); c[1] = null; "
   "$0[1] = c; $0[2] = inside(c); $0[3] = inside(c); $0[4] = inside(c); "
   "if_linked(obstack_alloc_failed_handler, yield); may_exit"},
  {"_obstack_newchunk obstack_{,v}printf",
   "update($1..); old = $0[1]; c = call($0[7], $0[9] | number, number); c[0] += inside(c); "
   "c[1] += old | old[1]; merge(inside(c), $0[2]); repeat($0[8], $0[9] | old, old); $0[1] += c; "
   "$0[2] += inside(c); $0[3] += inside(c); $0[4] += inside(c); "
   "if_linked(obstack_alloc_failed_handler, yield); may_exit"},
  {"obstack_free _obstack_free",
   "c = walk($0[1], 1); repeat($0[8], $0[9] | c, c); $0[1] += c; $0[2] += $1; $0[3] += $1; "
   "$0[4] += inside(c)"},
  {"_obstack_memory_used _obstack_allocated_p", "pure; read(walk($0[1], 1))"},

  // Bytes. Where the headers define `std::string`, it moves its text with these.
  {"{,w}memcpy {,w}memmove", "when(in_char_traits); pure; read($1); write($0); result = $0"},
  {"{,w}memset", "when(in_char_traits); pure; write($0); result = $0"},
  {"memcpy memmove", "pure; copy($0, $1, $2); result = $0"},
  {"mempcpy __mempcpy", "pure; copy($0, $1, $2); result = past($0, $2)"},
  {"bcopy", "pure; copy($1, $0, $2)"},
  {"memccpy", "pure; merge($0, $1, $3); result = inside($0) | null"},
  {"wmemcpy wmemmove", "pure; copy($0, $1, $2 * 4); result = $0"},
  {"wmempcpy", "pure; copy($0, $1, $2 * 4); result = inside($0)"},
  {"memset memset_explicit", "pure; fill($0, $1, $2); result = $0"},
  {"wmemset", "pure; fill($0, $1 | number, $2 * 4); result = $0"},
  {"bzero explicit_bzero", "pure; fill($0, 0, $1)"},
  {"memcmp bcmp wmemcmp __builtin_memcmp_eq __memcmpeq", "pure; read($0, $1)"},
  {"memchr memrchr wmemchr", "pure; read($0); result = inside($0) | null"},
  {"swab", "pure; merge($1, $0, $2)"},
  {"memmem", "pure; read($0, $2); result = inside($0) | null"},

  // Text.
  {"{str,wcs}{,n}len", "pure; read($0)"},
  {"{str,wcs}{cmp,ncmp,spn,cspn} __builtin_str{,n}cmp_eq strverscmp", "pure; read($0, $1)"},
  {"{str,wcs}{casecmp,ncasecmp,coll}{,_l} __{str,wcs}coll_l", "read($0, $1)"},
  {"{str,wcs}{cat,ncat}", "pure; read($1); update($0); result = $0"},
  {"{str,wcs}{,n}cpy", "pure; read($1); write($0); result = $0"},
  {"{stp,wcp}{,n}cpy __stp{,n}cpy", "pure; read($1); write($0); result = inside($0)"},
  {"{str,wcs}lcpy", "pure; read($1); write($0)"},
  {"{str,wcs}lcat", "pure; read($1); update($0)"},
  {"{str,wcs}xfrm{,_l} __{str,wcs}xfrm_l", "read($1); write($0)"},
  {"{str,wcs}{chr,rchr} index rindex", "pure; read($0); result = inside($0) | null"},
  {"{str,wcs}chrnul rawmemchr", "pure; read($0); result = inside($0)"},
  {"{str,wcs}{str,pbrk} strcasestr", "pure; read($0, $1); result = inside($0) | null"},
  {"basename", "pure; read($0); result = inside($0)"},
  {"__xpg_basename dirname", "update($0); result = inside($0) | <path text>"},
  {"strtok", "when($0, null); p = inside(@strtok); read($1); update(p); result = p | null"},
  {"strtok",
   "when($0, address); p = inside($0); @strtok = p; read($1); update(p); result = p | null"},
  {"strtok", "p = inside($0 | @strtok); @strtok = p; read($1); update(p); result = p | null"},
  {"strtok_r __strtok_r wcstok",
   "when($0, address); p = inside($0); read($1); update(p); result = p | null; $2[0] = result"},
  {"strtok_r __strtok_r wcstok",
   "p = inside($0 | $2[0]); read($1); update(p); result = p | null; $2[0] = result"},
  {"strsep", "p = $0[0]; read($1); update(p); $0[0] = inside(p) | null; result = p"},
  {"{str,wcs}to{l,ul,ll,ull,f,d,ld}{,_l} {str,wcs}to{q,uq,imax,umax} strtof{32,64,128} "
   "__strto{f,d}_l",
   "read($0); $1[0] ?= inside($0)"},
  {"ato{i,l,ll,f} a64l rpmatch", "read($0)"},
  {"strerror{,_l} strsignal gai_strerror hstrerror", "result = <strerror text>"},
  {"strerror{name,desc}_np sig{abbrev,descr}_np", "result = <strerror text> | null"},
  {"gnu_get_libc_{version,release} l64a", "result = <library text>"},
  {"strerror_r", "write($1); result = $1 | <strerror text>"},
  {"__xpg_strerror_r", "write($1)"},
  {"fnmatch", "read($0, $1)"},
  {"getsubopt",
   "p = $0[0]; update(p); read(each($1)); $0[0] = inside(p); $2[0] = inside(p) | null"},

  // Regular expressions.
  {"regcomp", "read($1); record($0, <regex> | null)"},
  {"regexec", "update($0); read($1); numbers($3)"},
  {"regerror", "read($1); write($2)"},
  {"regfree", "record($0, null)"},
  {"re_set_syntax", ""},
  {"re_compile_pattern", "read($0); record($2, <regex> | null); result = <strerror text> | null"},
  {"re_compile_fastmap", "update($0, contents($0))"},
  {"re_search re_match", "update($0, contents($0)); read($1); record($-1, <regex text>)"},

  // Characters and locales.
  {"is{,w}{alnum,alpha,blank,cntrl,digit,graph,lower,print,punct,space,upper,xdigit} isascii "
   "to{,w}{lower,upper} toascii iswctype towctrans btowc wctob wcwidth __ctype_get_mb_cur_max "
   "is{,w}{alnum,alpha,blank,cntrl,digit,graph,lower,print,punct,space,upper,xdigit}_l "
   "to{,w}{lower,upper}_l {,__}iswctype_l __tow{lower,upper}_l", ""},
  {"__ctype_{b,tolower,toupper}_loc", "pure; result = <ctype>"},
  {"__errno_location __h_errno_location __errno", "pure; result = <errno>"},
  {"wctrans", "read($0); result = <ctype table> | null"},
  {"wctype {,__}wctype_l wcswidth mblen mbsinit", "read($0)"},
  {"mbtowc mbstowcs wcstombs", "write($0); read($1)"},
  {"wctomb", "write($0)"},
  {"mbrtowc mbrtoc{16,32} mbrlen __mbrlen wcrtomb c{16,32}rtomb", "update($0..)"},
  {"mbs{,n}rtowcs wcs{,n}rtombs", "p = $1[0]; read(p); $1[0] += inside(p) | null; update($0, $3..)"},
  {"iconv_open", "read($0, $1); result = <iconv>"},
  {"iconv",
   "from = $1[0]; to = $3[0]; read(from); write(to); update($0, $2, $4); $1[0] += inside(from); "
   "$3[0] += inside(to)"},
  {"iconv_close {,__}freelocale", "update($0)"},
  {"setlocale bindtextdomain bind_textdomain_codeset textdomain",
   "read($0..); result = <locale text> | null"},
  {"nl_langinfo {,__}nl_langinfo_l", "result = <locale text>"},
  {"{,__}{new,dup,use}locale", "read($0..); result = <locale> | null"},
  {"localeconv", "result = <lconv>"},
  {"gettext", "read($0); result = $0 | <gettext text>"},
  {"{,__}{dgettext,dcgettext}", "read($0, $1); result = $1 | <gettext text>"},
  {"ngettext", "read($0, $1); result = $0 | $1 | <gettext text>"},
  {"dngettext dcngettext", "read($0, $1, $2); result = $1 | $2 | <gettext text>"},

  // Numbers.
  {"{,l,ll,imax}abs {,l,ll,imax}div {fabs,copysign,fmin,fmax}{,f,l} hton{l,s} ntoh{l,s}",
   "pure; result = mix($0..)"},
  {"ffs{,l,ll} __builtin_{clz,ctz,clrsb,popcount,parity}{,l,ll} __builtin_fpclassify "
   "{,__}{isnan,isinf,finite,signbit}{,f,l} __fpclassify{,f,l}", "pure"},
  {"{,c}{sin,cos,tan,asin,acos,atan}{,h}{,f,l} {,c}{exp,log,pow,sqrt}{,f,l} "
   "{atan2,exp2,exp10,expm1,log2,log10,log1p,logb,ilogb,cbrt,hypot,erf,erfc,lgamma,tgamma}{,f,l} "
   "{ceil,floor,trunc,nearbyint,roundeven,fmod,remainder,drem,fdim,fma}{,f,l} "
   "{,l,ll}{round,rint}{,f,l} {ldexp,scalbn,scalbln,nextafter,nexttoward,significand}{,f,l} "
   "{cabs,carg,cimag,creal,conj,cproj,j0,j1,jn,y0,y1,yn}{,f,l} __{mul,div}{s,d,x,t}c3 "
   "__builtin_{powi,cexpi}{,f,l}", ""},
  {"nan{,f,l}", "read($0)"},
  {"{frexp,modf,remquo}{,f,l} lgamma{,f,l}_r", "scan($-1)"},
  {"sincos{,f,l}", "scan($-2, $-1)"},
  {"{,s}rand {,s}random {d,l,m,s}rand48 arc4random{,_uniform} __fdelt_{chk,warn} "
   "gnu_dev_{major,minor,makedev} fe{clear,raise,test}except fe{get,set}round", ""},
  {"getrandom getentropy arc4random_buf", "numbers($0, $1)"},
  {"rand_r {e,n,j}rand48 fe{get,set,update}env feholdexcept fe{get,set}exceptflag", "update($0)"},

  // Sorting and searching.
  {"qsort", "permute($0, $2); p = inside($0, $2); repeat($3, p, p)"},
  {"qsort_r", "permute($0, $2); p = inside($0, $2); repeat($3, p, p, $4)"},
  {"bsearch", "p = inside($1, $3); repeat($4, $0, p); result = p | null"},
  {"lfind", "read($2); p = inside($1, $3); repeat($4, $0, p); result = p | null"},
  {"lsearch", "update($2); p = inside($1, $3); repeat($4, $0, p); merge(p, $0, $3); result = p"},
  // A node of a search tree is {key, left, right}.
  {"tsearch",
   "n = new; n[0] = $0; t = walk($1[0], 1, 2) | n; repeat($2, $0, t[0]); t[1] += t | null; "
   "t[2] += t | null; $1[0] += t; result = t"},
  {"tfind", "t = walk($1[0], 1, 2); repeat($2, $0, t[0]); result = t | null"},
  {"tdelete",
   "t = walk($1[0], 1, 2); repeat($2, $0, t[0]); t[0] += t[0]; t[1] += t | null; "
   "t[2] += t | null; $1[0] += t | null; release(t); result = t | $1 | null"},
  {"twalk", "repeat($1, walk($0, 1, 2), number, number)"},
  {"twalk_r", "repeat($1, walk($0, 1, 2), number, $2)"},
  {"tdestroy", "t = walk($0, 1, 2); repeat($1, t[0]); release(t)"},

  // Time.
  {"clock difftime", ""},
  {"tzset", "read(each(@environ))"},
  {"time times timespec_get{,res} ftime", "set($0)"},
  {"gettimeofday", "set($0, $1)"},
  {"clock_gettime clock_getres", "set($1)"},
  {"settimeofday clock_settime", "read($0..)"},
  {"mktime timegm timelocal", "read($0); record($0, <tm text>)"},
  {"localtime gmtime", "read($0); write(<tm>); result = <tm> | null"},
  {"ctime asctime", "read($0); result = <tm text> | null"},
  {"{localtime,gmtime}_r", "read($0); record($1, <tm text>); result = $1 | null"},
  {"{ctime,asctime}_r", "read($0); write($1); result = $1 | null"},
  {"{str,wcs}ftime{,_l} __{str,wcs}ftime_l", "write($0); read($2, $3, contents($3))"},
  {"strptime{,_l}", "read($0, $1, $2); record($2, <tm text>); result = inside($0) | null"},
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
