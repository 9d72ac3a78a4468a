// Exceptions and error codes, as data. exceptions.h says how a handler gets what was thrown.
#include "ir/library/mangling.h"
#include "ir/library/models_cxx.h"

namespace lfcpa {
namespace {

#define ERRORS                                                                                     \
  "{11logic_error,12domain_error,16invalid_argument,12length_error,12out_of_range,"                \
  "13runtime_error,11range_error,14overflow_error,15underflow_error,11regex_error}"
#define FAILURE "8ios_base7failureB5cxx11"
#define OTHERS                                                                                     \
  "{9exception,13bad_exception,9bad_alloc,8bad_cast,10bad_typeid,12bad_weak_ptr,"                  \
  "17bad_function_call,20bad_array_new_length,12future_error," FAILURE "}"
#define EXCEPTION_PTR "St15__exception_ptr13exception_ptr"
#define HAS_TEXT "may_throw(bad_alloc); read($1, $1[0]); $0[1] = <exception text>; result = $0"
#define HAS_CODE "; e = error_argument; $0[3] = library_object(error_category) | e[1]"

// clang-format off
constexpr ModelRow kRows[] = {
  // A destructor can throw and catch during unwinding, so no exception replaces another.
  {"__cxa_allocate_exception", "result = filled($0)"},
  {"__cxa_free_exception", "release($0)"},
  {"__cxa_throw", "raise($0, $1); defer(end_catch, $2, $0); throw"},
  {"__cxa_begin_catch __cxa_get_exception_ptr", "result = caught($1..)"},
  {"__cxa_end_catch", "run(end_catch)"},
  {"__cxa_rethrow __cxa_end_cleanup _Unwind_Resume", "throw"},
  {"_ZSt{16,17,18,19,20,21,22,23,24,25,26,28}__throw_* "
   "__cxa_{bad_cast,bad_typeid,throw_bad_array_new_length,call_unexpected}",
   "read($0..); may_throw(bad_alloc); raise_named; throw"},
  {"_ZSt9terminatev __cxa_{pure,deleted}_virtual __cxa_call_terminate _ZSt21__glibcxx_assert_fail* "
   "_ZN9__gnu_cxx27__verbose_terminate_handlerEv", "halt"},
  {"_ZSt18uncaught_exceptionv _ZSt19uncaught_exceptionsv", ""},
  {"__cxa_current_exception_type _ZNK" EXCEPTION_PTR "20__cxa_exception_typeEv",
   "read($0..); result = unknown"},

  // The standard exceptions are a vtable pointer and, mostly, the library's copy of the text. After
  // the constructor of a base, the derived class sets its own vtable.
  {"_ZNSt" ERRORS "C1E*", "$0[0] = own_vtable; " HAS_TEXT},
  {"_ZNSt" ERRORS "C2E* _ZNSt{11logic,13runtime}_erroraSE*", HAS_TEXT},
  {"_ZNSt" FAILURE "C1E*", "$0[0] = own_vtable; " HAS_TEXT HAS_CODE},
  {"_ZNSt" FAILURE "C2E*", HAS_TEXT HAS_CODE},
  {"_ZNSt" OTHERS "D{1,2}Ev _ZNSt" ERRORS "D{1,2}Ev _ZNSt12system_errorD{1,2}Ev",
   "write($0); result = $0"},
  {"_ZNSt" OTHERS "D0Ev _ZNSt" ERRORS "D0Ev _ZNSt12system_errorD0Ev", "release($0)"},
  {"_ZNKSt" OTHERS "4whatEv _ZNKSt{11logic,13runtime}_error4whatEv",
   "read($0); result = <exception text>"},

  // An exception_ptr only has to be null or not, since its exception is still where it was thrown
  // to. The last one to go runs the destructor.
  {"__cxa_init_primary_exception", "raise($0, $1); defer(end_catch, $2, $0); result = <exception_ptr>"},
  {"_ZSt17current_exceptionv", "$0[0] = <exception_ptr> | null"},
  {"_ZN" EXCEPTION_PTR "C{1,2}EPv", "$0[0] = <exception_ptr> | null; result = $0"},
  {"_ZN" EXCEPTION_PTR "9_M_addrefEv", "read($0)"},
  {"_ZN" EXCEPTION_PTR "10_M_releaseEv", "$0[0] += null; run(end_catch)"},
  {"_ZNSt16nested_exceptionD{1,2}Ev", "write($0); run(end_catch); result = $0"},
  {"_ZNSt16nested_exceptionD0Ev", "run(end_catch); release($0)"},
  {"_ZSt17rethrow_exceptionN*", "read($0); yield; throw"},

  // An error code is a number and a category. The slots are `name`, `_M_message`, `message`,
  // `default_error_condition`, and the two `equivalent`.
  {"_ZNSt3_V2{15system,16generic}_categoryEv _ZSt{15future,17iostream}_categoryv",
   "pure; result = library_object(error_category)"},
  {"_ZN" CATEGORY "D{0,1,2}Ev", "write($0); result = $0"},
  {"_ZNK" CATEGORY "4nameEv", "pure; result = <exception text>"},
  {"_ZNK" CATEGORY "7messageB5cxx11Ei",
   "may_throw(bad_alloc); $0[0] = at($0[2]) | <exception text>; result = $0"},
  {"_ZNK" CATEGORY "23default_error_conditionEi",
   "pure; result = number; result_1 = $0 | library_object(error_category)"},
  {"_ZNK" CATEGORY "10equivalentEi*", "read($2); call($0[0][5], $0, number)"},
  {"_ZNK" CATEGORY "10equivalentER*", "pure; read($1)"},
  // Only code that was built for the old `std::string` calls it, and that is outside code.
  {"_ZNK" CATEGORY "10_M_messageB5cxx11Ei", "call(unknown, $0, $1); result = $0"},
};
// clang-format on

} // namespace

std::span<const ModelRow> exception_models() { return kRows; }

} // namespace lfcpa
