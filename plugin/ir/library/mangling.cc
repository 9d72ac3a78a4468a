#include "ir/library/mangling.h"

#include <boost/algorithm/string/replace.hpp>

namespace lfcpa {

std::string widened(std::string_view name) {
  std::string wide(name);
  // Three narrow classes have abbreviations. In a thunk's name, its adjustment comes first.
  size_t start = name.starts_with("_ZNK") ? 4 : name.starts_with("_ZN") ? 3 : 0;
  if (name.starts_with("_ZT"))
    start = name.find("_N") + 2;
  for (const auto &[brief, full] : {std::pair("Si", "St13basic_istream" CHARS "E"),
                                    std::pair("So", "St13basic_ostream" CHARS "E"),
                                    std::pair("Sd", "St14basic_iostream" CHARS "E")})
    if (name.substr(start).starts_with(brief))
      wide.replace(start, 2, full);
  boost::replace_all(wide, CHARS, "IwSt11char_traitsIwE");
  boost::replace_all(wide, "SaIcE", "SaIwE");
  boost::replace_all(wide, "St5ctypeIcE", "St5ctypeIwE");
  return wide;
}

} // namespace lfcpa
