#include "ir/library/catalog.h"

#include "ir/library.h"
#include "ir/library/prototypes.h"
#include "ir/library/rtos_models.h"

#include <algorithm>
#include <map>

namespace lfcpa {
namespace {

using Rows = std::vector<const ModelRow *>;

struct Catalog {
  std::map<std::string, Rows, std::less<>> exact;
  std::map<std::string, Rows, std::less<>> prefixes;
};

Catalog build_catalog() {
  Catalog catalog;
  for (const auto &table : model_tables())
    for (const ModelRow &row : table)
      for (std::string &name : expand_names(row.names)) {
        const bool prefix = name.ends_with('*');
        if (prefix)
          name.pop_back();
        (prefix ? catalog.prefixes : catalog.exact)[std::move(name)].push_back(&row);
      }
  return catalog;
}

const Rows *find_as_spelt(std::string_view name) {
  static const Catalog catalog = build_catalog();
  if (const auto found = catalog.exact.find(name); found != catalog.exact.end())
    return &found->second;
  for (; !name.empty(); name.remove_suffix(1))
    if (const auto found = catalog.prefixes.find(name); found != catalog.prefixes.end())
      return &found->second;
  return nullptr;
}

/// Takes off one decoration that glibc or GCC adds. False if there is none. `real` says that
/// some form of the name so far was the library's.
bool undecorate(std::string_view &name, bool &real) {
  const auto strip = [&](std::string_view prefix, std::string_view suffix) {
    if (name.size() <= prefix.size() + suffix.size() || !name.starts_with(prefix) ||
        !name.ends_with(suffix))
      return false;
    name = name.substr(prefix.size(), name.size() - prefix.size() - suffix.size());
    return true;
  };
  // A program may call its own function `link64`, but not `__link_chk`.
  real = real || name.starts_with("__") || has_prototype(name);
  return strip("*", "") || strip("__builtin_", "") || strip("__isoc99_", "") ||
         strip("__isoc23_", "") || strip("__", "_chk") || strip("__", "_2") ||
         strip("__", "_time64") || strip("__", "64") ||
         (real && (strip("", "_unlocked") || strip("", "64")));
}

} // namespace

std::vector<std::span<const ModelRow>> model_tables() {
  return {c_models(),   file_models(),   process_models(), network_models(),
          cxx_models(), stream_models(), rtos_models()};
}

std::vector<std::string> expand_names(std::string_view names) {
  std::vector<std::string> all;
  std::vector<std::string> stems{""};
  while (!names.empty()) {
    const bool braces = names.front() == '{';
    const size_t end = std::min(braces ? names.find('}') : names.find_first_of(" {"), names.size());
    std::string_view choices = braces ? names.substr(1, end - 1) : names.substr(0, end);
    names.remove_prefix(braces ? end + 1 : end);
    std::vector<std::string> longer;
    for (size_t comma = 0; comma != std::string_view::npos; choices.remove_prefix(comma + 1)) {
      comma = choices.find(',');
      for (const std::string &stem : stems)
        longer.push_back(stem + std::string(choices.substr(0, comma)));
    }
    stems = std::move(longer);
    if (names.empty() || names.front() == ' ') {
      all.insert(all.end(), stems.begin(), stems.end());
      stems = {""};
      names.remove_prefix(names.empty() ? 0 : 1);
    }
  }
  return all;
}

std::span<const ModelRow *const> find_models(std::string_view symbol) {
  constexpr std::string_view wide = "St7__cxx1112basic_stringIwSt11char_traitsIwESaIwEE";
  if (const size_t at = symbol.find(wide); at <= std::string_view("_ZNK").size()) {
    std::string narrow(symbol);
    const auto first = narrow.begin() + static_cast<ptrdiff_t>(at);
    std::replace(first, first + std::ssize(wide), 'w', 'c');
    return find_models(narrow);
  }
  bool real = false;
  for (bool more = true; more; more = undecorate(symbol, real))
    if (const Rows *rows = find_as_spelt(symbol))
      return *rows;
  return {};
}

bool has_model(std::string_view symbol) { return !find_models(symbol).empty(); }

bool is_library_data(std::string_view symbol) {
  static const std::vector<std::string> names = expand_names(
      "std{in,out,err} opt{arg,ind,err,opt} {,_,__}environ __dso_handle {,__}{tzname,timezone} "
      "{,__}daylight program_invocation_{,short_}name __progname{,_full} in6addr_{any,loopback} "
      "error_{message_count,one_per_line,print_progname} re_syntax_options signgam "
      "obstack_{alloc_failed_handler,exit_failure}");
  constexpr std::string_view prefixes[] = {"_ZTVN10__cxxabiv1",
                                           "_ZTIS",
                                           "_ZTVS",
                                           "_ZTIP",
                                           "_ZSt",
                                           "__libc_",
                                           "_ZTTS",
                                           "_ZTINSt",
                                           "_ZTVNSt",
                                           "_ZTTNSt",
                                           "_ZNSt",
                                           "_ZTIN10__cxxabiv1"};
  const bool builtin_type_info = symbol.size() == 5 && symbol.starts_with("_ZTI");
  return builtin_type_info || std::ranges::count(names, symbol) != 0 ||
         std::ranges::any_of(prefixes, [&](auto prefix) { return symbol.starts_with(prefix); });
}

} // namespace lfcpa
