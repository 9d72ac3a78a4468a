// The linker's names of libstdc++'s classes, for the tables of models and of classes.
// `size_t` is `m` or `j`, and `ptrdiff_t` is `l` or `i`, by target.
#pragma once

#include <string>
#include <string_view>

#define CHARS "IcSt11char_traitsIcE"
#define STRING "St7__cxx1112basic_string" CHARS "SaIcEE"
#define IOS "St9basic_ios" CHARS "E"
#define STREAMBUF "St15basic_streambuf" CHARS "E"
#define FILEBUF "St13basic_filebuf" CHARS "E"
#define STRINGBUF "St7__cxx1115basic_stringbuf" CHARS "SaIcEE"
#define STDIO_BUFFER "9__gnu_cxx18stdio_sync_filebuf" CHARS "E"
#define FILE_STREAM "St{14basic_if,14basic_of,13basic_f}stream" CHARS "E"
#define STRING_STREAM "St7__cxx11{19basic_i,19basic_o,18basic_}stringstream" CHARS "SaIcEE"
#define CATEGORY "St3_V214error_category"
#define FILESYSTEM "St10filesystem7__cxx11"
#define SHARED_COUNT                                                                               \
  "St23_Sp_counted_ptr_inplaceIN" FILESYSTEM "4_DirESaIvELN9__gnu_cxx12_Lock_policyE2EE"

namespace lfcpa {

/// The name of the `wchar_t` form of a stream class, or of a symbol that starts with one.
/// Parameters stay as they are.
std::string widened(std::string_view name);

/// Whether a symbol is one of a wide stream's or buffer's.
inline bool is_wide(std::string_view symbol) {
  return symbol.find("IwSt11char_traitsIwE") != std::string_view::npos;
}

/// A class's name as it stands within those of its members.
inline std::string_view as_scope(std::string_view type) {
  return type.starts_with('N') ? type.substr(1, type.size() - 2) : type;
}

} // namespace lfcpa
