// What the two parts of the dump share: how a set and a pointer are written, and the allowance
// that keeps the dump of a large program to a size that can be read and made in time.
#pragma once

#include "report/set_table.h"
#include "report/spelling.h"
#include "report/text.h"

#include <map>

namespace lfcpa {

/// A holder as the dump names it.
struct Pointer {
  std::string name;
  TypeId type;
  /// A register that is no variable of the source.
  bool temporary = false;
};

class DumpPrinter {
public:
  DumpPrinter(const Solution &solution, const Names &names);

  const Solution &solution() const { return solution_; }
  const Names &names() const { return names_; }

  /// `{a, b}`. A long set is cut short, and refers to `long_sets`.
  const std::string &set(const Pointees &set, TypeId pointee);
  /// The union of a pointer's sets in several contexts.
  const std::string &set(std::span<const Pointees> sets, TypeId pointee);
  /// The table of the sets that were cut short.
  std::string long_sets() const;

  Pointer pointer(const Spelling &spelling, FunctionId function, const Holder &holder);
  /// `t.c:9: *p = &b;`
  std::string heading(Position position);

  /// Opens the allowance for the facts of one function, with so many still to come after it.
  void start_allowance(size_t functions_left);
  /// Whether the allowance has room for this many more entries of `Facts`.
  bool can_afford(size_t entries) const { return facts_seen_ + entries <= facts_allowed_; }
  size_t spent() const { return facts_seen_; }
  /// No value once the allowance is used up.
  std::optional<std::vector<Facts>> facts(ContextId context, BlockId block);

private:
  std::string format(std::span<const Location> locations, bool approximated, TypeId pointee);

  const Solution &solution_;
  const Names &names_;
  SourceLines source_;
  SetTable table_;
  /// The sets that were cut short, and their numbers.
  std::vector<SetId> long_sets_;
  std::map<SetId, size_t> numbers_;
  std::map<std::pair<std::vector<uint32_t>, TypeId>, std::string> texts_;
  std::map<Region, Pointer> cells_;
  size_t facts_seen_ = 0;
  size_t facts_allowed_ = 0;
};

/// The contexts of a function, each with the paper's values at every statement.
std::string dump_contexts(DumpPrinter &printer, const Spelling &spelling, FunctionId function);

} // namespace lfcpa
