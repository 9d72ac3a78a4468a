// Decides which definition each use of a symbol got, from the static and the dynamic linker.
//
// `link` knows one namespace and picks by strength. So each symbol is given a *link name* that is
// its own to the module, and to the unit where the linker's choice cannot be told. Each use is
// renamed to the link name that it means, or rebound to all that it may mean.
#pragma once

#include "elf/bounds.h"

#include <deque>

namespace lfcpa::cli {

/// All sets hold link names.
struct Resolution {
  /// Code outside the modules can use these.
  std::set<std::string> exported;
  /// Code without `embed` has replaced these, or may have.
  std::set<std::string> replaceable;
  /// A program and its library each have a copy of these variables.
  std::set<std::string> duplicated;
  /// For the user: where both answers were taken.
  std::set<std::string> notes;
};

/// What is known of a module by now.
struct ModuleFacts {
  std::vector<Bounded> ranges;
  /// See `Coverage::replaced`.
  std::set<std::string> replaced;
};

/// `modules` are linked files, in the order of loading. Renames the symbols in their units.
Resolution resolve(std::deque<Module> &modules, const std::vector<ModuleFacts> &facts);

/// The link name of what a module defines as `symbol`, if it has just one definition.
std::string link_name(const std::string &symbol, size_t module);

/// The symbol that a link name was made from.
std::string plain_name(const std::string &name);

} // namespace lfcpa::cli
