// The streams and locales of libstdc++, as data. models_cxx.cc says how to read it, and streams.h
// what a stream holds. A stream can have a buffer of outside code's, which then runs.
#include "ir/library/catalog.h"

namespace lfcpa {
namespace {

#define CHARS "IcSt11char_traitsIcE"
#define IOS "St9basic_ios" CHARS "E"
#define FILEBUF "St13basic_filebuf" CHARS "E"
#define STRINGBUF "St7__cxx1115basic_stringbuf" CHARS "SaIcEE"
#define FILE_STREAM "St{14basic_if,14basic_of,13basic_f}stream" CHARS "E"
#define STRING_STREAM "St7__cxx11{19basic_i,19basic_o,18basic_}stringstream" CHARS "SaIcEE"
#define TO_OSTREAM                                                                                 \
  "_ZStls{ISt11char_traitsIcEERSt13basic_ostreamIcT_ES5_," CHARS "ERSt13basic_ostreamIT_T0_ES6_}"
#define FROM_ISTREAM                                                                               \
  "_ZStrs{ISt11char_traitsIcEERSt13basic_istreamIcT_ES5_," CHARS "ERSt13basic_istreamIT_T0_ES6_}"
#define STANDARD "when(standard_streams); "
#define OPERATES "yield; may_throw; result = $0"
#define NEW_STRING "$0[0] = at($0[2]) | block; write($0[0]); may_throw; result = $0"

/// The rows of a class that has its own buffer. A string that is moved in keeps its characters.
#define OWNER(MANGLED, CLASS)                                                                      \
  {"_ZN" MANGLED "C1E{v,PKc*,RKNS*,St13_Ios_Openmode*}",                                           \
   STANDARD "read($1.., $1..[0]); b = construct($0, " CLASS "); attach(ios($0), b); " OPERATES},   \
      {"_ZN" MANGLED "C1EONS*",                                                                    \
       STANDARD "b = construct($0, " CLASS "); b[9] += $1[0]; $1[0] = at($1[2]); "                 \
                "attach(ios($0), b); " OPERATES},                                                  \
  {                                                                                                \
    "_ZNK" MANGLED "5rdbufEv", STANDARD "pure; result = own_buffer($0, " CLASS ")"                 \
  }

// clang-format off
constexpr ModelRow kRows[] = {
  // Construction. That of a base class is given the vtables to use.
  OWNER("St14basic_ifstream" CHARS "E", "basic_ifstream"),
  OWNER("St14basic_ofstream" CHARS "E", "basic_ofstream"),
  OWNER("St13basic_fstream" CHARS "E", "basic_fstream"),
  OWNER("St7__cxx1119basic_istringstream" CHARS "SaIcEE", "basic_istringstream"),
  OWNER("St7__cxx1119basic_ostringstream" CHARS "SaIcEE", "basic_ostringstream"),
  OWNER("St7__cxx1118basic_stringstream" CHARS "SaIcEE", "basic_stringstream"),
  {"_ZNSiC1EP*", STANDARD "b = construct($0, basic_istream); attach(ios($0), $1); result = $0"},
  {"_ZNSoC1EP*", STANDARD "b = construct($0, basic_ostream); attach(ios($0), $1); result = $0"},
  {"_ZNSdC1EP*", STANDARD "b = construct($0, basic_iostream); attach(ios($0), $1); result = $0"},
  {"_ZNS{i,o}C2E{v,P*}", STANDARD "$0[0] = $1[0]; attach(ios($0), $2.. | null); result = $0"},
  {"_ZNSdC2E{v,P*}",
   STANDARD "$0[0] = $1[0]; $0[2] = $1[6]; attach(ios($0), $2.. | null); result = $0"},
  {"_ZNSt8ios_baseC{1,2}Ev", STANDARD "b = construct($0, ios_base); result = $0"},
  {"_ZN" IOS "C{1,2}Ev", STANDARD "b = construct($0, basic_ios); result = $0"},
  {"_ZN" FILEBUF "C{1,2}Ev", STANDARD "use_buffer(construct($0, basic_filebuf)); result = $0"},
  {"_ZN" STRINGBUF "C{1,2}E{v,RKNS*,St13_Ios_Openmode*}",
   STANDARD "read($1.., $1..[0]); use_buffer(construct($0, basic_stringbuf)); " OPERATES},
  {"_ZN{" IOS ",St8ios_base,Si,So,Sd," FILEBUF "," STRINGBUF "}D{1,2}Ev "
   "_ZN" FILE_STREAM "D{1,2}Ev _ZN" STRING_STREAM "D{1,2}Ev "
   "_ZNSt15basic_streambuf" CHARS "ED{1,2}Ev _ZNSt12__basic_fileIcED{1,2}Ev",
   STANDARD "update($0); yield; result = $0"},

  // The state, and the buffer.
  {"_ZN" IOS "4initEP*", STANDARD "attach($0, $1)"},
  {"_ZN" IOS "{5rdbuf,9set_rdbuf}EP*",
   STANDARD "p = ios_member($0, _M_streambuf); result = p[0]; attach($0, $1); may_throw"},
  {"_ZNK" IOS "5rdbufEv", STANDARD "pure; p = ios_member($0, _M_streambuf); result = p[0]"},
  {"_ZN" IOS "3tieEPSo", STANDARD "pure; p = ios_member($0, _M_tie); result = p[0]; p[0] = $1"},
  {"_ZNK" IOS "3tieEv", STANDARD "pure; p = ios_member($0, _M_tie); result = p[0]"},
  {"_ZNK" IOS "cvPvEv", STANDARD "pure; read($0); result = $0 | null"},
  {"_ZNK" IOS "{10exceptionsEv,3badEv,3eofEv,4failEv,4goodEv,7rdstateEv,cvbEv,ntEv} "
   "_ZNKSi6gcountEv _ZNKS{i,o}6sentrycvbEv _ZN{,K}" FILE_STREAM "7is_openEv "
   "_ZNK{" FILEBUF ",St12__basic_fileIcE}7is_openEv", STANDARD "pure; read($0)"},
  {"_ZN" IOS "{5clear,8setstate,11_M_setstate,10exceptions}ESt12_Ios_Iostate "
   "_ZN" IOS "{4fillEc,15_M_cache_localeE*} _ZNK" IOS "{4fillEv,5widenEc,6narrowEcc} "
   "_ZN" FILE_STREAM "{4openE*,5closeEv}",
   STANDARD "update($0); read($1.., $1..[0]); yield; may_throw"},
  {"_ZN" FILEBUF "{4openE*,5closeEv}",
   STANDARD "read($1.., $1..[0]); use_buffer($0); may_throw; result = $0 | null"},
  {"_ZN{K,KR}" STRING_STREAM "3strEv _ZN{K,KR}" STRINGBUF "3strEv", STANDARD "read($1); " NEW_STRING},
  {"_ZN" STRING_STREAM "3strERKNS* _ZN" STRINGBUF "3strERKNS*",
   STANDARD "update($0); read($1, $1[0]); may_throw"},
  {"_ZN" STRINGBUF "{7_M_syncE*,17_M_stringbuf_initE*,8_M_pbumpE*,15_M_update_egptrEv}",
   STANDARD "pure; use_buffer($0)"},
  {"_ZNSo6sentryC{1,2}ERSo", STANDARD "update($1); $0[1] = $1; " OPERATES},
  {"_ZNSo6sentryD{1,2}Ev _ZNSi6sentryC{1,2}ERSib", STANDARD "update($0..); " OPERATES},

  // Output. A number or an address is only printed.
  {"_ZNSolsE{b,s,t,i,j,l,m,x,y,f,d,e,PKv} _ZNSo9_M_insertI* _ZNSo{3putEc,5flushEv}",
   STANDARD "update($0); " OPERATES},
  {"_ZNSolsE{b,s,t,i,j,l,m,x,y,f,d,e,PKv} _ZNSo9_M_insertI* _ZNSo{3putEc,5flushEv}",
   "may_throw; call(unknown, $0); result = $0"},
  {TO_OSTREAM "{PK*,a,c,h,St*} _ZSt16__ostream_insert" CHARS "E* _ZNSo{lsEDn,5seekpE*} "
   "_ZSt{4endl,4ends,5flush,2ws}" CHARS "E*", STANDARD "update($0); read($1..); " OPERATES},
  {"_ZStls" CHARS "SaIcEERSt13basic_ostreamIT_T0_ES7_RKNSt7__cxx11*",
   STANDARD "update($0); read($1, $1[0]); " OPERATES},
  {"_ZNSo{5write,8_M_write}E*", STANDARD "update($0); output($1, $2); " OPERATES},
  {"_ZNS{olsEPFRSoS_E,irsEPFRSiS_E}", STANDARD "result = call($1, $0)"},
  {"_ZNS{ols,irs}EPFRSt{8ios_base,9basic_ios}*", STANDARD "call($1, ios($0)); result = $0"},
  {"_ZNS{ols,irs}EPSt15basic_streambuf* _ZNSi3getERSt15basic_streambuf*",
   STANDARD "update($0); use_buffer($1); " OPERATES},

  // Input.
  {"_ZNSirsER* _ZNSi10_M_extractI*", STANDARD "update($0); scan($1); " OPERATES},
  {FROM_ISTREAM "{P*,R*,St*} _ZSt17__istream_extractRSiPc* "
   "_ZNSi{3getEPc*,3getERc,7getlineE*,6ignoreE*,7putbackEc,5ungetEv,5seekgE*}",
   STANDARD "update($0..); " OPERATES},
  {"_ZNSi{3getEv,4peekEv,4syncEv} _ZNS{i5tellg,o5tellp}Ev", STANDARD "update($0); yield; may_throw"},
  {"_ZNSi4readE*", STANDARD "update($0); input($1, $2); " OPERATES},
  {"_ZNSi8readsomeE*", STANDARD "update($0); input($1, $2); yield; may_throw"},
  {"_ZSt{rs,7getline}" CHARS "SaIcEERSt13basic_istreamIT_T0_ES7_RNSt7__cxx11*",
   STANDARD "update($0); release($1[0]); $1[0] += block; write($1[0]); " OPERATES},

  // A locale is one pointer to the library's memory. The program's own facets have escaped to there.
  {"_ZNSt6localeC{1,2}E{v,PKc,RKS_*} _ZNSt6localeaSERKS_ _ZNSt6locale6globalERKS_",
   "read($1..); $0[0] = unknown; " OPERATES},
  {"_ZN{" IOS ",St8ios_base}5imbueERKSt6locale", STANDARD "update($1); $0[0] = unknown; " OPERATES},
  {"_ZNSt6localeD{1,2}Ev", "update($0); yield; result = $0"},
  {"_ZNKSt6locale4nameB5cxx11Ev", "read($1); " NEW_STRING},
  {"_ZNSt6locale7classicEv _ZSt9use_facetI*", "read($0..); may_throw; result = unknown"},
  {"_ZSt9has_facetI* _ZNKSt6localeeqERKS_ _ZNKSt6locale2id5_M_idEv _ZNSt8ios_base6xallocEv "
   "_ZNSt8ios_base15sync_with_stdioEb", "read($0..)"},
  {"_ZNKSt5ctypeIcE13_M_widen_initEv", STANDARD "update($0); yield"},
};
// clang-format on

} // namespace

std::span<const ModelRow> stream_models() { return kRows; }

} // namespace lfcpa
