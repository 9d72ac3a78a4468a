#include "ir/library/templates.h"

#include "ir/library.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// The user's own specializations in `std` are not: they are defined elsewhere.
bool is_in_library_header(const Program &program, const Object &function) {
  constexpr std::string_view scopes[] = {
      "_ZS",  "_ZNS",  "_ZNKS",  "_ZNRS",         "_ZNOS",          "_ZNKRS", "_ZNKOS",
      "_ZZS", "_ZZNS", "_ZZNKS", "_ZN9__gnu_cxx", "_ZNK9__gnu_cxx", "_Zn",    "_Zd"};
  return function.position.file &&
         program.files[function.position.file].path.find("/c++/") != std::string::npos &&
         std::ranges::any_of(scopes,
                             [&](auto scope) { return function.symbol.starts_with(scope); });
}

} // namespace

void hide_library_templates(Program &program) {
  // A whole program can export an instance for other code that has no copy of its own, and no other
  // way to the functions that the instance calls. What the library has itself calls none of those.
  const auto is_also_the_librarys = [](const Object &function) {
    return function.name.find('<') == std::string::npos || has_model(function.symbol);
  };
  for (Object &object : program.objects)
    if (object.kind == ObjectKind::Function && object.exported &&
        (object.linkage == Linkage::Comdat || object.linkage == Linkage::Weak) &&
        is_in_library_header(program, object) && (!program.closed || is_also_the_librarys(object)))
      object.exported = false;
}

} // namespace lfcpa
