// The C++ runtime of the Itanium ABI and the out-of-line parts of libstdc++, as data.
// A wide string finds a string's rows.
#include "ir/library/models_cxx.h"

#include "ir/library/mangling.h"

namespace lfcpa {
namespace {

#define LIST_NODE "_ZNSt8__detail15_List_node_base"

// clang-format off
constexpr ModelRow kRows[] = {
  // new and delete.
  {"_Zn{w,a}{m,j}", "may_throw(bad_alloc); result = new($0)"},
  {"_Zn{w,a}{m,j}RKSt9nothrow_t", "result = new($0)"},
  {"_Zn{w,a}{m,j}St11align_val_t{,RKSt9nothrow_t}", "may_throw(bad_alloc); result = new($0, $1)"},
  {"_Zd{l,a}Pv{,m,j}{,St11align_val_t}{,RKSt9nothrow_t}", "release($0)"},
  {"_ZSt15set_new_handlerPFvvE _ZSt13set_terminatePFvvE",
   "spawn($0); result = @runtime_handler | unknown; @runtime_handler += $0"},
  {"_ZSt15get_new_handlerv _ZSt13get_terminatev", "result = @runtime_handler | unknown"},

  // Statics, casts and the names of types.
  {"__cxa_demangle", "read($0); update($1, $2, $3); release($1); result = $1 | new | null"},
  {"__cxa_guard_{acquire,release,abort}", "update($0); yield"},
  {"__cxa_atexit", "defer(exit_handlers, $0, $1)"},
  {"__aeabi_atexit", "defer(exit_handlers, $1, $0)"},
  {"__cxa_thread_atexit", "spawn($0, $1)"},
  {"__dynamic_cast", "pure; read($0, $0[0]); result = downcast($0, $1, $3) | null"},
  // On ARM a constructor or destructor returns `this`.
  {"_ZNSt8ios_base4Init{C,D}{1,2}Ev _ZNSaI{c,w}E{C,D}{1,2}E*", "result = $0"},

  // std::map and std::set. A node is {colour, parent, left, right}; the header's three links are
  // the root and the two ends. Rebalancing can link any two nodes of a tree.
  {"_ZSt18_Rb_tree_{in,de}crementP{,K}St18_Rb_tree_node_base", "pure; result = walk($0, 1, 2, 3)"},
  {"_ZSt29_Rb_tree_insert_and_rebalance*",
   "pure; $1[2] = null; $1[3] = null; n = walk($3[1], 2, 3) | $1; $1[1] = n | $3; "
   "n[1] += n | $3; n[2] += n | null; n[3] += n | null; $3[1] += n; $3[2] += n; $3[3] += n"},
  {"_ZSt28_Rb_tree_rebalance_for_erase*",
   "pure; n = walk($1[1], 2, 3); n[1] += n | $1; n[2] += n | null; n[3] += n | null; "
   "$1[1] += n | null; $1[2] += n | $1; $1[3] += n | $1; result = $0"},

  // std::list. A node is {next, previous}.
  {LIST_NODE "7_M_hookEPS0_", "pure; p = $1[1]; $0[0] = $1; $0[1] = p; p[0] = $0; $1[1] = $0"},
  {LIST_NODE "9_M_unhookEv", "pure; n = $0[0]; p = $0[1]; p[0] = n; n[1] = p"},
  {LIST_NODE "11_M_transferEPS0_S1_",
   "pure; a = $0[1]; b = $1[1]; c = $2[1]; c[0] += $0; b[0] += $2; a[0] += $1; "
   "$0[1] += c; $2[1] += b; $1[1] += a"},
  {LIST_NODE "10_M_reverseEv", "pure; n = walk($0, 0); n[0] += n; n[1] += n"},
  {LIST_NODE "4swapERS0_S1_",
   "pure; n = $0 | $1 | $0[0] | $0[1] | $1[0] | $1[1]; n[0] += n; n[1] += n"},

  // Hash tables and shared pointers.
  {"_ZNKSt8__detail20_Prime_rehash_policy{11_M_next_bkt,14_M_need_rehash}E*", "pure; update($0)"},
  {"_ZSt{11_Hash,15_Fnv_hash}_bytesPKv{mm,jj} _ZNSt19_Sp_make_shared_tag5_S_eqERKSt9type_info", "pure; read($0)"},

  // std::thread. The state's virtual functions are two destructors, then `_M_run`.
  {"_ZNSt6thread15_M_start_threadE*",
   "may_throw; scan($0); s = $1[0]; $1[0] = null; spawn(s[0][2], s); spawn(s[0][1], s)"},
  {"_ZNSt6thread{4join,6detach}Ev _ZNSt18condition_variable{4wait,10notify_one,10notify_all}E*",
   "update($0..); yield; may_throw"},
  {"_ZNSt6thread6_StateD2Ev _ZNSt18condition_variable{C,D}{1,2}Ev", "write($0); result = $0"},
  {"_ZNSt6thread20hardware_concurrencyEv _ZNSt6chrono3_V212{system,steady}_clock3nowEv", ""},

  // Futures, and `call_once`, which leaves its function in a variable of the library's.
  {"_ZNSt13__future_base12_Result_baseC{1,2}Ev", "$0[1] = null; result = $0"},
  {"_ZNSt13__future_base12_Result_baseD{1,2}Ev", "write($0); run(end_catch); result = $0"},
  {"_ZNSt28__atomic_futex_unsigned_base* _ZNSt10_Sp_locker*", "update($0..); yield"},
  {"__once_proxy", "when(trusted); call(@_ZSt11__once_call)"},

  // Numbers. The result of a conversion is {end, error}.
  {"_ZNSt13random_device{7_M_init,7_M_fini,9_M_getval}E* _ZNKSt13random_device13_M_getentropyEv",
   "update($0); read($1..); may_throw"},
  {"_ZSt8to_charsPcS_*", "pure; write($0); result = inside($0) | $1; result_1 = number"},
  {"_ZSt10from_charsPKcS0_*", "pure; read($0); scan($2); result = inside($0); result_1 = number"},

  // std::string is {characters, length, short buffer}. The longest name that matches counts.
  {"_ZN" STRING "C{1,2}E{v,RKS3_}", "pure; $0[0] = at($0[2]); result = $0"},
  {"_ZN" STRING "C{1,2}EOS4_*", "pure; $0[0] = at($0[2]) | $1[0]; $1[0] = at($1[2]); result = $0"},
  {"_ZN" STRING "C{1,2}* _ZNK" STRING "6substrE* "
   "_ZStplI{cSt11char_traitsIcESaIc,wSt11char_traitsIwESaIw}EENSt7__cxx1112basic_stringIT_T0_T1_EE"
   "{PKS5_RKS8_,RKS8_SA_,S5_RKS8_}",
   "may_throw; read($1.., $1..[0]); $0[0] = at($0[2]) | buffer; write($0[0]); result = $0"},
  {"_ZN" STRING "{D1Ev,D2Ev,10_M_disposeEv,10_M_destroyE*}",
   "update($0); release($0[0]); result = $0"},
  {"_ZN" STRING "{5clearEv,8pop_backEv,8_M_eraseE*,13_M_set_lengthE*}", "pure; update($0, $0[0])"},
  {"_ZN" STRING "{aS,6assign}EOS4_ _ZN" STRING "4swapERS4_",
   "p = $0[0] | $1[0]; $0[0] += p | at($0[2]); $1[0] += p | at($1[2]); update(p); result = $0"},
  {"_ZN" STRING "{aS,pL,6assign,6append,9_M_assign,9_M_append,10_M_replace,14_M_replace_aux,"
   "9_M_mutate,9push_back,7reserve,6resize,13shrink_to_fit,12_M_construct,18_M_construct_aux_2,"
   "6insert,7replace,5erase}*",
   "may_throw; read($1.., $1..[0]); release($0[0]); $0[0] += at($0[2]) | buffer; update($0[0]); "
   "result = $0"},
  {"_ZN" STRING "{6insert,5erase}EN9__gnu_cxx*",
   "may_throw; read($1..); release($0[0]); $0[0] += buffer; update($0[0]); result = inside($0[0])"},
  {"_ZN" STRING "9_M_createER{mm,jj}", "may_throw; update($1); result = new"},
  {"_ZN" STRING "{7_M_dataEP*,12_Alloc_hiderC*}", "pure; $0[0] = $1; result = $0"},
  {"_ZN{,K}" STRING "{13_M_local_data,17_M_use_local_data}Ev", "pure; result = at($0[2])"},
  {"_ZN{,K}" STRING "{16_M_get_allocator,13get_allocator}Ev", "pure; result = $0"},
  {"_ZN" STRING "{11_M_capacity,9_M_length}E{m,j}", "pure; write($0)"},
  {"_ZN" STRING "{7_S_copy,7_S_move,9_S_assign,13_S_copy_chars}EP*", "pure; write($0); read($1)"},
  {"_ZN" STRING "15_M_replace_coldE*", "pure; update($1); read($3)"},
  {"_ZNK" STRING "4copyEP*", "may_throw; read($0, $0[0]); write($1)"},
  {"_ZN{,K}" STRING "{5c_str,4data,7_M_data,5begin,6cbegin,5front}Ev", "pure; result = $0[0]"},
  {"_ZN{,K}" STRING "{ixEm,ixEj,2atEm,2atEj,3endEv,4cendEv,4backEv}",
   "may_throw; result = inside($0[0])"},
  {"_ZN{,K}" STRING "{6rbegin,4rend,7crbegin,5crend}Ev", "pure; $0[0] = inside($1[0])"},
  {"_ZNK" STRING "{4size,6length,5empty,8capacity,8max_size,11_M_is_local}Ev "
   "_ZN" STRING "10_S_compareE*", "pure; read($0)"},
  {"_ZNK" STRING "{7compare,4find,5rfind,13find_first_of,12find_last_of,17find_first_not_of,"
   "16find_last_not_of,8_M_check,15_M_check_length,8_M_limit,11_M_disjunct}E*",
   "may_throw; read($0.., $0..[0])"},
  // A string_view is {length, characters}.
  {"_ZNK" STRING "cvSt17basic_string_view*", "pure; read($0); result = number; result_1 = $0[0]"},
  {"_ZN" STRING "17_S_to_string_viewE*", "pure; result = number; result_1 = $1"},
  {"_ZN" STRING "12__sv_wrapperC*", "pure; $0[0] = number; $0[1] = $2; result = $0"},
};
// clang-format on

} // namespace

std::span<const ModelRow> cxx_models() {
  static const std::vector<ModelRow> rows = [] {
    std::vector<ModelRow> all(std::begin(kRows), std::end(kRows));
    for (const auto &table :
         {exception_models(), buffer_models(), wide_stream_models(), filesystem_models()})
      all.insert(all.end(), table.begin(), table.end());
    return all;
  }();
  return rows;
}

} // namespace lfcpa
