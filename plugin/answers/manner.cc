#include "answers/manner.h"

#include "ir/library/catalog.h"

#include <algorithm>

namespace lfcpa::cli {

Manner manner_of_write(const Object &function, bool first_argument) {
  static const std::vector<std::string> freeing = expand_names(
      "{,c,__libc_}free free_{,aligned_}sized {,__libc_}realloc reallocarray munmap shmdt");
  static const std::vector<std::string> printing =
      expand_names("{,v}{warn,err}{,x} {,v}syslog __{,v}syslog_chk error{,_at_line}");
  std::string_view symbol = function.symbol.empty() ? function.name : function.symbol;
  for (std::string_view prefix : {"*", "__builtin_"})
    if (symbol.starts_with(prefix))
      symbol.remove_prefix(prefix.size());
  if (std::ranges::count(freeing, symbol) != 0 || symbol.starts_with("_Zdl") ||
      symbol.starts_with("_Zda"))
    return Manner::Freed;
  // The name alone could be that of a function with a model of the user's.
  const bool prints =
      (symbol.find("printf") != std::string_view::npos && !find_models(symbol).empty()) ||
      std::ranges::count(printing, symbol) != 0;
  return prints && !first_argument ? Manner::Printed : Manner::Plain;
}

} // namespace lfcpa::cli
