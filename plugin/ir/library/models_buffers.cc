// Stream buffers, the streams that are moved or are a base class, and the facets that streams use,
// as data. streams.h says what they hold, and models_streams.cc has the operations of a stream.
//
// A buffer's words 1 to 3 are its get area and 4 to 6 its put area, each as start, next and end.
// Its slots from 2 on are `imbue`, `setbuf`, `seekoff`, `seekpos`, `sync`, `showmanyc`, `xsgetn`,
// `underflow`, `uflow`, `pbackfail`, `xsputn` and `overflow`.
#include "ir/library/mangling.h"
#include "ir/library/models_cxx.h"

namespace lfcpa {
namespace {

#define STANDARD "when(standard_streams); "
#define OPERATES "yield; may_throw; result = $0"
#define GETS "read($0[2]); $0[2] += inside($0[2]); "
#define PUTS "write($0[5]); $0[5] += inside($0[5]); "
#define NUMBERS ", number, number, number, number, number"
#define OVERFLOWS "repeat($0[0][13], $0, number); "
#define UNDERFLOWS "repeat($0[0][9], $0); "
#define FILE_AREAS "spread(at($0[1]), <stream text> | null, 6 * word); may_throw; "
#define STRING_AREAS                                                                               \
  "$0[9] += <stream text>; spread(at($0[1]), inside($0[9]), 6 * word); may_throw; "
/// The buffer `to` may get the text of `from`, and for a string's the string too.
#define TAKE(to, from) "spread(at(" to "[1]), contents(at(" from "[1]), 6 * word), 6 * word); "
#define TAKE_TEXT(to, from) TAKE(to, from) to "[9] += " from "[9]; use_buffer(" to "); "
#define SWAP_STATES "take_state(ios($0), ios($1)); take_state(ios($1), ios($0)); result = $0"
#define GIVES_STRING "$0[0] = at($0[2]) | b[9] | block; update(b); may_throw; result = $0"
#define TAKES_STRING(from) "b[9] += " from "[0]; " from "[0] += at(" from "[2]); use_buffer(b); "
#define GIVES_VIEW "pure; result = number; result_1 = inside(b[9]) | b[1] | b[4]"
#define ANY_STREAM(prefix, ending)                                                                 \
  prefix "{Si,So,Sd}" ending " " prefix FILE_STREAM ending " " prefix STRING_STREAM ending " "

/// The rows of a class that has its own buffer. The constructor of a base is given the vtables.
#define AS_BASE(CLASS, BUFFER)                                                                     \
  STANDARD "$0[0] = $1[0]; b = construct(own_buffer($0, " CLASS "), " BUFFER "); "                 \
           "attach(ios($0), b); "
#define TAKE_STREAM(CLASS, from)                                                                   \
  "a = own_buffer(" from ", " CLASS "); " TAKE_TEXT("b", "a") "take_state(ios($0), ios(" from "))" \
                                                              "; "
// clang-format off
#define OWNER(MANGLED, CLASS, BUFFER)                                                              \
  {"_ZN" MANGLED "C2E{v,PKc*,RKNS*,St13_Ios_Openmode*}",                                           \
   AS_BASE(CLASS, BUFFER) "read($2.., $2..[0]); " OPERATES},                                       \
  {"_ZN" MANGLED "C2EOS*", AS_BASE(CLASS, BUFFER) TAKE_STREAM(CLASS, "$2") "result = $0"},         \
  {"_ZN" MANGLED "C1EOS*",                                                                         \
   STANDARD "b = construct($0, " CLASS "); attach(ios($0), b); " TAKE_STREAM(CLASS, "$1")          \
   "result = $0"},                                                                                 \
  {"_ZN" MANGLED "{aSEO,4swapE}*",                                                                 \
   STANDARD "a = own_buffer($0, " CLASS "); b = own_buffer($1, " CLASS "); "                       \
   TAKE_TEXT("a", "b") TAKE_TEXT("b", "a") SWAP_STATES}
#define FILE_OWNER(MANGLED, CLASS) OWNER(MANGLED CHARS "E", CLASS, "basic_filebuf")
#define STRING_ROWS(MANGLED, CLASS)                                                                \
  OWNER(MANGLED, CLASS, "basic_stringbuf"),                                                        \
  {"_ZN" MANGLED "C2EONS*", AS_BASE(CLASS, "basic_stringbuf") TAKES_STRING("$2") OPERATES},        \
  {"_ZN" MANGLED "3strEONS*", STANDARD "b = own_buffer($0, " CLASS "); " TAKES_STRING("$1")},      \
  {"_ZNO" MANGLED "3strEv", STANDARD "b = own_buffer($1, " CLASS "); " GIVES_STRING},              \
  {"_ZNK" MANGLED "4viewEv", STANDARD "b = own_buffer($0, " CLASS "); " GIVES_VIEW}
#define STRING_OWNER(MANGLED, CLASS) STRING_ROWS("St7__cxx11" MANGLED CHARS "SaIcEE", CLASS)

constexpr ModelRow kRows[] = {
  // Streams.
  FILE_OWNER("St14basic_ifstream", "basic_ifstream"),
  FILE_OWNER("St14basic_ofstream", "basic_ofstream"),
  FILE_OWNER("St13basic_fstream", "basic_fstream"),
  STRING_OWNER("19basic_istringstream", "basic_istringstream"),
  STRING_OWNER("19basic_ostringstream", "basic_ostringstream"),
  STRING_OWNER("18basic_stringstream", "basic_stringstream"),
  {"_ZNS{i,o,d}C2EO*", STANDARD "$0[0] = $1[0]; take_state(ios($0), ios($2)); result = $0"},
  {"_ZNSoC2ER*", STANDARD "$0[0] = $1[0]; result = $0"},
  {"_ZNS{i,o,d}{aSEO,4swapE}*", STANDARD SWAP_STATES},
  {ANY_STREAM("_ZN", "D0Ev") "_ZN{" STREAMBUF "," FILEBUF "," STRINGBUF "," STDIO_BUFFER "}D0Ev",
   STANDARD "release($0)"},
  {ANY_STREAM("_ZT{v0_n12,v0_n24,hn8,hn16}_N", "D0Ev") "_ZNSt5ctypeIcED0Ev",
   STANDARD "release(inside($0, word))"},
  {ANY_STREAM("_ZT{v0_n12,v0_n24,hn8,hn16}_N", "D1Ev") "_ZN{" STDIO_BUFFER ",St5ctypeIcE}D1Ev",
   STANDARD "write($0); result = $0"},

  // Their state.
  {"_ZN" IOS "C{1,2}EP*", STANDARD "attach(construct($0, basic_ios), $1); result = $0"},
  {"_ZN" IOS "4moveE*", STANDARD "take_state($0, $1); p = ios_member($0, _M_streambuf); p[0] = null"},
  {"_ZN" IOS "4swapE* _ZNSt8ios_base7_M_{move,swap}ERS_",
   STANDARD "take_state($0, $1); take_state($1, $0)"},
  {"_ZN" IOS "7copyfmtE*", STANDARD "take_state($0, $1); " OPERATES},
  {"_ZNSt8ios_base13_M_grow_wordsEib",
   STANDARD "p = ios_member($0, _M_word); w = <stream words>; w[0] += each(p[0], 2 * word); "
   "p[0] += w; may_throw; result = w | ios_member($0, _M_word_zero)"},

  // What any buffer offers.
  {"_ZN" STREAMBUF "C{1,2}Ev", STANDARD "result = construct($0, basic_streambuf)"},
  {"_ZN" STREAMBUF "C{1,2}ERK*",
   STANDARD "result = construct($0, basic_streambuf); " TAKE("$0", "$1")},
  {"_ZN" STREAMBUF "{aS,4swap}E*", STANDARD TAKE("$0", "$1") TAKE("$1", "$0") "result = $0"},
  {"_ZNK" STREAMBUF "5ebackEv", STANDARD "pure; result = $0[1]"},
  {"_ZNK" STREAMBUF "4gptrEv", STANDARD "pure; result = $0[2]"},
  {"_ZNK" STREAMBUF "5egptrEv", STANDARD "pure; result = $0[3]"},
  {"_ZNK" STREAMBUF "5pbaseEv", STANDARD "pure; result = $0[4]"},
  {"_ZNK" STREAMBUF "4pptrEv", STANDARD "pure; result = $0[5]"},
  {"_ZNK" STREAMBUF "5epptrEv", STANDARD "pure; result = $0[6]"},
  {"_ZN" STREAMBUF "4setgE*", STANDARD "pure; $0[1] = $1; $0[2] = $2; $0[3] = $3"},
  {"_ZN" STREAMBUF "4setpE*", STANDARD "pure; $0[4] = $1; $0[5] = $1; $0[6] = $2"},
  {"_ZN" STREAMBUF "{5gbump,12__safe_gbump}E*", STANDARD "pure; $0[2] += inside($0[2])"},
  {"_ZN" STREAMBUF "{5pbump,12__safe_pbump}E*", STANDARD "pure; $0[5] += inside($0[5])"},
  {"_ZNK" STREAMBUF "6getlocEv", STANDARD "read($1); $0[0] = unknown; result = $0"},
  {"_ZN" STREAMBUF "8pubimbueE*", STANDARD "call($1[0][2], $1, $2); $0[0] = unknown; result = $0"},
  {"_ZN" STREAMBUF "9pubsetbufE*", STANDARD "result = call($0[0][3], $0, $1, number)"},
  {"_ZN" STREAMBUF "10pubseekoffE*", STANDARD "call($0[0][4], $0" NUMBERS ")"},
  {"_ZN" STREAMBUF "10pubseekposE*", STANDARD "call($0[0][5], $0" NUMBERS ")"},
  {"_ZN" STREAMBUF "7pubsyncEv", STANDARD "call($0[0][6], $0)"},
  {"_ZN" STREAMBUF "8in_availEv", STANDARD "read($0); repeat($0[0][7], $0)"},
  {"_ZN" STREAMBUF "5sgetnE*", STANDARD "call($0[0][8], $0, $1, number); input($1, $2)"},
  {"_ZN" STREAMBUF "5sputnE*", STANDARD "call($0[0][12], $0, $1, number); output($1, $2)"},
  {"_ZN" STREAMBUF "{5sgetc,6sbumpc,6snextc,6stossc}Ev",
   STANDARD "repeat($0[0][9] | $0[0][10], $0); " GETS},
  {"_ZN" STREAMBUF "{9sputbackc,7sungetc}E*", STANDARD GETS "repeat($0[0][11], $0, number)"},
  {"_ZN" STREAMBUF "5sputcE*", STANDARD PUTS OVERFLOWS},
  {"_ZSt{17__copy_streambufs,21__copy_streambufs_eof}" CHARS "E*",
   STANDARD "use_buffer($0, $1); update($2..); yield; may_throw"},

  // The virtual functions. Some call others, which a derived class may have replaced.
  {"_ZN" STREAMBUF "{5imbue,7seekoff,7seekpos,4sync,9showmanyc,9underflow,9pbackfail,8overflow}E*",
   STANDARD "pure; read($0)"},
  {"_ZN" STREAMBUF "6setbufE*", STANDARD "pure; result = $0"},
  {"_ZN" STREAMBUF "5uflowEv", STANDARD UNDERFLOWS GETS},
  {"_ZN" STREAMBUF "6xsgetnE*", STANDARD "repeat($0[0][10], $0); " GETS "write($1)"},
  {"_ZN" STREAMBUF "6xsputnE*", STANDARD OVERFLOWS PUTS "read($1)"},
  {"_ZN" STDIO_BUFFER "{7seekoff,7seekpos,4sync,9underflow,5uflow,9pbackfail,8overflow}E*",
   STANDARD "update($0)"},
  {"_ZN" STDIO_BUFFER "6xs{get,put}nE*", STANDARD "update($0, $1)"},
  {"_ZN{" FILEBUF "," STRINGBUF "}6setbufE*",
   STANDARD "spread(at($0[1]), inside($1), 6 * word); result = $0"},
  {"_ZN" FILEBUF "{8overflow,13_M_set_buffer,27_M_allocate_internal_buffer,"
   "26_M_destroy_internal_buffer}E*", STANDARD FILE_AREAS},
  {"_ZN" FILEBUF "{5imbue,7seekoff,7seekpos,4sync,9showmanyc,9underflow}E*",
   STANDARD OVERFLOWS FILE_AREAS},
  {"_ZN" FILEBUF "9pbackfailE*", STANDARD "repeat($0[0][4], $0" NUMBERS "); " UNDERFLOWS FILE_AREAS},
  {"_ZN" FILEBUF "6xsgetnE*", STANDARD OVERFLOWS "repeat($0[0][10], $0); " FILE_AREAS "write($1)"},
  {"_ZN" FILEBUF "6xsputnE*", STANDARD OVERFLOWS FILE_AREAS "read($1)"},
  {"_ZN" STRINGBUF "{7seekoff,7seekpos,9showmanyc,9underflow,9pbackfail,8overflow}E*",
   STANDARD STRING_AREAS},

  // The buffers of files and strings.
  {"_ZN" FILEBUF "C{1,2}EO*",
   STANDARD "result = construct($0, basic_filebuf); " TAKE("$0", "$1")},
  {"_ZN" STRINGBUF "C{1,2}EOS*",
   STANDARD "result = construct($0, basic_stringbuf); " TAKE_TEXT("$0", "$1")},
  {"_ZN" STRINGBUF "C{1,2}EONS*",
   STANDARD "b = construct($0, basic_stringbuf); " TAKES_STRING("$1") "result = $0"},
  {"_ZN" STRINGBUF "C{1,2}ERKS3_", STANDARD "result = construct($0, basic_stringbuf)"},
  {"_ZN{" FILEBUF "," STRINGBUF "}{aSEO,4swapE}*",
   STANDARD TAKE_TEXT("$0", "$1") TAKE_TEXT("$1", "$0") "result = $0"},
  {"_ZN" STRINGBUF "14__xfer_bufptrsC{1,2}E*", STANDARD "read($1); $0[0] = $2; result = $0"},
  {"_ZN" STRINGBUF "14__xfer_bufptrsD{1,2}Ev", STANDARD "use_buffer($0[0]); result = $0"},
  {"_ZN" STRINGBUF "3strEONS*", STANDARD "b = $0; " TAKES_STRING("$1")},
  {"_ZNO" STRINGBUF "3strEv", STANDARD "b = $1; " GIVES_STRING},
  {"_ZNK" STRINGBUF "4viewEv", STANDARD "b = $0; " GIVES_VIEW},
  {"_ZNK" STRINGBUF "13get_allocatorEv", STANDARD "pure; result = $0"},
  {"_ZNSt12__basic_fileIcE{2fd,8sys_open,5close}E*", STANDARD "update($0); result = $0 | null"},
  {"_ZNSt12__basic_fileIcE4fileEv", STANDARD "read($0); result = <FILE> | null"},

  // Facets. An iterator over a buffer is {buffer, number}.
  {"_ZSt{9use,15__try_use}_facetISt5ctypeIcEE*", STANDARD "read($0); may_throw; result = ctype_facet"},
  {"_ZSt15__try_use_facetI*", "read($0..); result = unknown"},
  {"_ZNKSt5ctypeIcE{10do_toupper,10do_tolower,8do_widen,9do_narrow,5do_is}E{c,w,t}*",
   STANDARD "pure"},
  {"_ZNKSt5ctypeIcE{10do_toupper,10do_tolower,8do_widen,9do_narrow,5do_is}EP*",
   STANDARD "pure; update($1..); result = $2"},
  {"_ZNKSt5ctypeIcE{10do_scan_is,11do_scan_not}E*", STANDARD "pure; read($2); result = inside($2)"},
  {"_ZNKSt8time_putIcSt19ostreambuf_iterator" CHARS "EE3putE*",
   STANDARD "read($3..); use_buffer($1); may_throw; result = $1; result_1 = number"},
  {"_ZNKSt7__cxx118time_getIcSt19istreambuf_iterator" CHARS "EE3getE*",
   STANDARD "update($5..); use_buffer($1); may_throw; result = $1 | null; result_1 = number"},
};
// clang-format on

} // namespace

std::span<const ModelRow> buffer_models() { return kRows; }

} // namespace lfcpa
