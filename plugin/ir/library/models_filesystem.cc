// std::filesystem, as data. A path is a string, and then a pointer to the library's list of its
// parts, with a kind in its low bits. A directory iterator is a `shared_ptr` to the library's
// memory.
#include "ir/library/mangling.h"
#include "ir/library/models_cxx.h"

namespace lfcpa {
namespace {

#define PATH FILESYSTEM "4path"
#define ITERATOR FILESYSTEM "{18,28recursive_}directory_iterator"
#define SHARED "St12__shared_ptrIN" FILESYSTEM "{4_Dir,28recursive_directory_iterator10_Dir_stack}"
#define POLICY "ELN9__gnu_cxx12_Lock_policyE2EE"
#define OPERATION "_ZNSt10filesystem"
#define PARTS "<path> | number | null"
/// A string ends in 16 bytes of text.
#define LIST_OF(path) "l = past(at(" path "[2]), 16); "
#define REPORTS "e = error_argument; e[1] += library_object(error_category); may_throw; "
#define IN_DIRECTORY                                                                               \
  "$0[0] = <path> | null; $0[1] = library_object(_Sp_counted_ptr_inplace) | null; "

// clang-format off
constexpr ModelRow kRows[] = {
  {"_ZN" PATH "5_ListC{1,2}E*", "may_throw; read($1..); $0[0] = " PARTS "; result = $0"},
  {"_ZNK" PATH "5_List{5begin,3end}Ev", "pure; read($0); result = <path> | null"},
  {"_ZNK" PATH "5_List13_Impl_deleterclE*", "release($1)"},
  {"_ZN" PATH "14_M_split_cmptsEv",
   "may_throw; read($0[0]); " LIST_OF("$0") "l[0] += " PARTS},
  {"_ZN" PATH "{aS,dV,pL,9_M_append,9_M_concat,15remove_filename,16replace_filename,"
   "17replace_extension}E*",
   "may_throw; read($1.., $1..[0]); release($0[0]); $0[0] += block; update($0[0]); "
   LIST_OF("$0") "l[0] += " PARTS "; result = $0"},
  {"_ZNK" PATH "{9root_name,14root_directory,9root_path,13relative_path,11parent_path,"
   "16lexically_normal,18lexically_relative,19lexically_proximate}E* "
   OPERATION "{8absolute,9canonical,16weakly_canonical,12read_symlink,8relative,9proximate}"
   "ERKNS_7__cxx11* " OPERATION "{12current_path,19temp_directory_path}B5cxx11E*",
   "read($1.., $1..[0]); $0[0] = at($0[2]) | block; write($0[0]); " LIST_OF("$0")
   "l[0] = " PARTS "; " REPORTS "result = $0"},
  {"_ZNK" PATH "{7compare,12has_filename,13has_root_name,13has_root_path,15has_parent_path,"
   "17has_relative_path,18has_root_directory}E* _ZN" FILESYSTEM "10hash_valueE*",
   "pure; read($0.., $0..[0])"},
  {"_ZNK" PATH "17_M_find_extensionEv",
   "pure; read($0[0]); result = $0 | <path> | null; result_1 = number"},

  {OPERATION "{4copy,9copy_file,12copy_symlink,18create_directories,16create_directory,"
   "24create_directory_symlink,16create_hard_link,14create_symlink,12current_path,10equivalent,"
   "9file_size,15hard_link_count,8is_empty,15last_write_time,11permissions,6remove,10remove_all,"
   "6rename,11resize_file,5space,6status,14symlink_status}ERKNS_7__cxx11*",
   "read($0.., $0[0]); " REPORTS},

  {"_ZN" ITERATOR "C{1,2}ERKNS0_4path*", "read($1, $1[0]); " IN_DIRECTORY REPORTS "result = $0"},
  {"_ZN" ITERATOR "{pp,9increment,3pop,25disable_recursion_pending,aS}E*",
   "update($1..); " IN_DIRECTORY REPORTS "result = $0"},
  {"_ZN" ITERATOR "D{1,2}Ev", "write($0); result = $0"},
  {"_ZNK" ITERATOR "deEv", "pure; read($0); result = <path>"},
  {"_ZNK" ITERATOR "{5depth,7options,17recursion_pending}Ev", "pure; read($0)"},
  {"_ZN" SHARED POLICY "C{1,2}Ev", "pure; $0[0] = null; $0[1] = null; result = $0"},
  {"_ZN" SHARED POLICY "{C1,C2,aS}EO*",
   "$0[0] = $1[0]; $0[1] = $1[1]; $1[0] += null; $1[1] += null; result = $0"},
  {"_ZN" SHARED_COUNT "{D0,D1,10_M_dispose,10_M_destroy,14_M_get_deleter}E*", "result = null"},

  // Its last two words are a `shared_ptr` too. The error code is passed by value.
  {"_ZN" FILESYSTEM "16filesystem_errorC{1,2}E*",
   "may_throw(bad_alloc); read($1.., $1[0]); $0[0] = own_vtable; $0[1] = <exception text>; "
   "$0[3] = $-1; $0[4] = <path>; $0[5] = library_object(_Sp_counted_ptr_inplace); result = $0"},
  {"_ZN" FILESYSTEM "16filesystem_errorD{0,1,2}Ev", "write($0); result = $0"},
  {"_ZNK" FILESYSTEM "16filesystem_error4whatEv", "read($0); result = <exception text>"},
  {"_ZNK" FILESYSTEM "16filesystem_error5path{1,2}Ev", "pure; read($0); result = <path>"},
};
// clang-format on

} // namespace

std::span<const ModelRow> filesystem_models() { return kRows; }

} // namespace lfcpa
