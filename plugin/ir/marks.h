// What the source says about symbols, beyond what the IR holds: attributes, and the names in its
// assembly.
//
// `embed` stores them in a section of their own, for the units that have any. docs/linking.md
// describes it.
#pragma once

#include "ir/program.h"

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

constexpr const char *kMarksSectionName = ".lfcpa.marks";

struct Marks {
  /// The variables with a `section` attribute.
  std::map<ObjectId, std::string> sections;
  /// Functions that can run at any time. `kUnknown` stands for outside code that can.
  std::set<ObjectId> interrupts;
  /// Variables such as `used struct task *volatile current`, where the struct starts with a stack
  /// pointer.
  std::set<ObjectId> task_pointers;
  /// Definitions in position-independent code that their own unit may use directly, even if the
  /// dynamic linker picks another.
  std::set<ObjectId> bound_early;
  /// The words of its assembly that may be symbols.
  std::set<std::string> assembly;
  /// The unit went to the linker as GIMPLE.
  bool lto = false;
  /// External symbols that only `used` or `section` exports. Never stored, since the link decides.
  std::set<ObjectId> only_pinned;

  /// Adds the marks of a unit whose objects now have the ids `renumbered`, or none if dropped.
  void add(const Marks &unit, const Table<ObjectId, ObjectId> &renumbered);
};

/// Exports the definitions that assembly names.
void expose_to_assembly(Program &program, const Marks &marks);

/// Takes back the export that `used` or `section` gave to `objects`, whose users are now known.
void unpin(Program &program, const Marks &marks, const std::set<ObjectId> &objects);

/// Empty if there is nothing to store.
std::string write_marks(const Program &unit, const Marks &marks);

/// The marks of each of `units`, from a section that may hold any bytes. Throws `FormatError`.
std::vector<Marks> read_marks(std::string_view section, std::span<const Program> units);

} // namespace lfcpa
