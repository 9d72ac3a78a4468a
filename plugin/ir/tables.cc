#include "ir/tables.h"

#include "ir/aliases.h"

#include <numeric>

namespace lfcpa {
namespace {

/// A number that divides the distance between any two entries, padding included.
int64_t stride_of(const Program &program, const LinkerTable &table) {
  int64_t stride = 0;
  for (ObjectId id : table.entries)
    stride = std::gcd(stride, program.objects[id].size);
  for (ObjectId id : table.entries)
    if (const int64_t alignment = program.objects[id].alignment; stride % alignment != 0)
      stride = std::gcd(stride, alignment);
  return std::max<int64_t>(stride, 1);
}

} // namespace

std::string_view section_bounded_by(std::string_view symbol) {
  for (const std::string_view prefix : {"__start_", "__stop_"})
    if (symbol.starts_with(prefix))
      return symbol.substr(prefix.size());
  return {};
}

std::vector<LinkerTable> tables_by_section(const Program &program, const Marks &marks) {
  std::map<std::string, LinkerTable, std::less<>> by_section;
  for (const auto &[id, section] : marks.sections)
    by_section[section].entries.push_back(id);
  for (ObjectId id : program.objects.ids())
    if (const Object &object = program.objects[id]; !object.defined)
      if (const auto table = by_section.find(section_bounded_by(object.symbol));
          table != by_section.end())
        table->second.bounds.push_back(id);
  std::vector<LinkerTable> tables;
  for (auto &[section, table] : by_section)
    // Assembly that names the section can add to it.
    if (!table.bounds.empty() && !marks.assembly.contains(section))
      tables.push_back(std::move(table));
  return tables;
}

void bind_tables(Program &program, const std::vector<LinkerTable> &tables, const Marks &marks) {
  const auto in_assembly = [&](ObjectId id) {
    return marks.assembly.contains(program.objects[id].symbol);
  };
  Bindings bindings;
  std::set<ObjectId> unpinned;
  std::set<ObjectId> pinned;
  for (const LinkerTable &table : tables) {
    const Offsets anywhere = Offsets::every(stride_of(program, table));
    const bool shared =
        table.shared || !program.closed || std::ranges::any_of(table.bounds, in_assembly);
    for (ObjectId entry : table.entries) {
      for (ObjectId bound : table.bounds)
        bindings[bound].push_back({entry, anywhere});
      (shared || in_assembly(entry) ? pinned : unpinned).insert(entry);
    }
  }
  if (bindings.empty())
    return;
  rebind(program, bindings);
  std::erase_if(unpinned, [&](ObjectId id) { return pinned.contains(id); });
  unpin(program, marks, unpinned);
}

} // namespace lfcpa
