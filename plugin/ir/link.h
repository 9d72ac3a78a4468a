// Joins units into one program, by the static linker's rules.
#pragma once

#include "ir/program.h"

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace lfcpa {

struct LinkOptions {
  /// Whether code outside these units can name a symbol that they define. If this is empty, the
  /// result is an open world in which each unit's own `exported` and `replaceable` stand.
  std::function<bool(const std::string &symbol)> exported;
};

/// The units were built for different targets.
struct LinkError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Whether the link joins the object with those of the same symbol in other units.
bool is_symbol(const Object &object);

/// `units` are in link order and have not been through `prepare`.
///
/// A strong definition beats a common one, which beats a weak or COMDAT one; among equals the
/// first wins. The bodies that lose are dropped, with their locals. Equal files and types become
/// one, and a struct that a unit only declares becomes its definition where that is unique.
///
/// `unit_of` receives, for each object, the index of the unit that defined or first declared it.
/// `kept` receives, for each unit, the new id of each of its objects; none for those dropped.
Program link(std::vector<Program> units, const LinkOptions &options = {},
             Table<ObjectId, size_t> *unit_of = nullptr,
             std::vector<Table<ObjectId, ObjectId>> *kept = nullptr);

} // namespace lfcpa
