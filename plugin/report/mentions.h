// What each source line does with pointers: the common ground of the dump and the web page.
//
// `q = s->next;` mentions three pointers. It uses `s`, it uses `s->next`, and it sets `q`.
// Integers are mentioned only where they are as wide as a pointer and can hold an address.
#pragma once

#include "report/spelling.h"
#include "solver/solution.h"

#include <optional>
#include <string>
#include <vector>

namespace lfcpa {

enum class Role : uint8_t { Uses, Sets, Calls, Returns };

/// `uses`, `sets`, `calls`, `returns`.
const char *verb(Role role);

struct Mention {
  Role role = Role::Uses;
  std::string expression;
  TypeId pointee;
  /// Over all contexts. No value if the pointer is dead.
  std::optional<Pointees> pointees;
};

struct SourceLine {
  Position position;
  /// Where control first comes to the line.
  Point first;
  bool reached = false;
  /// In the order of execution, each once.
  std::vector<Mention> mentions;
};

/// The lines of a function that have statements, in the order of the source.
std::vector<SourceLine> source_lines(const Solution &solution, const Spelling &spelling,
                                     FunctionId function);

/// Whether a value of this type, with this set, is a pointer to a reader.
bool carries_pointer(const Program &program, TypeId type, const std::optional<Pointees> &set);

/// The reached functions in the order of the source.
std::vector<FunctionId> functions_by_position(const Solution &solution);

} // namespace lfcpa
