#include "report/dump_printer.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// A set with more members than this is cut to its first few.
constexpr size_t kLongSet = 12;
constexpr size_t kPreview = 3;
/// The locations that the table of long sets may name.
constexpr size_t kMaxNamed = 300'000;
/// Entries of `Facts` that the dump may look at. Most functions need far less than an equal share
/// of what is left, so each may take several, and a small one is complete wherever it stands.
constexpr size_t kTotalFacts = 6'000'000;
constexpr size_t kShares = 8;
constexpr size_t kLeastFacts = 1'000;
/// The first question for facts solves liveness over all contexts, which costs more than the
/// solving did. Past this much work of the solver's, none is asked.
constexpr uint64_t kMaxSolverWork = 10'000'000;
/// Joining this many locations takes about as long as one entry.
constexpr size_t kLocationsPerFact = 16;
constexpr size_t kSourceWidth = 120;
constexpr size_t kTableWidth = 100;

} // namespace

DumpPrinter::DumpPrinter(const Solution &solution, const Names &names)
    : solution_(solution), names_(names), source_(solution.program()), table_(names) {}

std::string DumpPrinter::format(std::span<const Location> locations, bool approximated,
                                TypeId pointee) {
  const std::string mark = approximated ? " (approximated)" : "";
  if (locations.size() > kLongSet && table_.work() > kMaxNamed) {
    std::string text = names_.set(locations.first(kPreview), pointee);
    text.pop_back();
    return text + ", ... about " + std::to_string(locations.size()) + " in all}" + mark;
  }
  const SetId id = table_.add(locations, false, pointee);
  const std::vector<MemberId> members = table_.members_of(id);
  const bool cut = members.size() > kLongSet;
  std::string text;
  for (MemberId member : std::span(members).first(cut ? kPreview : members.size()))
    text += (text.empty() ? "" : ", ") + table_.members()[member].name;
  if (cut) {
    const auto [entry, fresh] = numbers_.try_emplace(id, long_sets_.size() + 1);
    if (fresh)
      long_sets_.push_back(id);
    // These two change what the whole set means, so they are never out of sight.
    for (MemberId member : std::span(members).subspan(kPreview))
      if (const ObjectId object = table_.members()[member].location.object;
          object == kNull || object == kUnknown)
        text += ", " + table_.members()[member].name;
    text +=
        ", ... " + std::to_string(members.size()) + " in all: set " + std::to_string(entry->second);
  }
  return "{" + text + "}" + mark;
}

const std::string &DumpPrinter::set(const Pointees &set, TypeId pointee) {
  return this->set({&set, 1}, pointee);
}

const std::string &DumpPrinter::set(std::span<const Pointees> sets, TypeId pointee) {
  std::vector<uint32_t> ids;
  for (const Pointees &set : sets)
    ids.push_back(set.id);
  std::ranges::sort(ids);
  const auto [entry, fresh] = texts_.try_emplace({std::move(ids), pointee});
  if (!fresh)
    return entry->second;
  if (sets.size() == 1)
    return entry->second = format(sets[0].locations, sets[0].approximated, pointee);
  std::vector<Location> all;
  for (const Pointees &set : sets) {
    facts_seen_ += (all.size() + set.locations.size()) / kLocationsPerFact;
    if (std::ranges::includes(all, set.locations))
      continue;
    std::vector<Location> more;
    more.reserve(all.size() + set.locations.size());
    std::ranges::set_union(all, set.locations, std::back_inserter(more));
    all = std::move(more);
  }
  return entry->second = format(all, std::ranges::any_of(sets, &Pointees::approximated), pointee);
}

std::string DumpPrinter::long_sets() const {
  std::string text = long_sets_.empty() ? "" : "\n;; Long sets\n";
  for (size_t i = 0; i < long_sets_.size(); ++i) {
    size_t line_start = text.size();
    text += "\nset " + std::to_string(i + 1) + " = {";
    for (MemberId member : table_.members_of(long_sets_[i])) {
      const std::string &name = table_.members()[member].name;
      if (text.back() != '{') {
        const bool wraps = text.size() - line_start + name.size() > kTableWidth;
        line_start = wraps ? text.size() : line_start;
        text += wraps ? ",\n    " : ", ";
      }
      text += name;
    }
    text += "}\n";
  }
  return text;
}

Pointer DumpPrinter::pointer(const Spelling &spelling, FunctionId function, const Holder &holder) {
  if (holder.reg) {
    const Operand reg = Operand::of(holder.reg);
    return {spelling.value(reg), spelling.type(reg),
            !solution_.program().functions[function].registers[holder.reg].variable};
  }
  const auto [entry, fresh] = cells_.try_emplace(holder.cell);
  if (fresh)
    entry->second = {names_.cell(holder.cell), names_.cell_type(holder.cell)};
  return {spelling.local(entry->second.name), entry->second.type};
}

std::string DumpPrinter::heading(Position position) {
  const std::string_view text = source_.at(position);
  return names_.position(position) + ":" + (text.empty() ? "" : " ") +
         shortened(text, kSourceWidth);
}

void DumpPrinter::start_allowance(size_t functions_left) {
  const size_t left = kTotalFacts - std::min(facts_seen_, kTotalFacts);
  facts_allowed_ = facts_seen_ + std::max(left / (functions_left / kShares + 2), kLeastFacts);
}

std::optional<std::vector<Facts>> DumpPrinter::facts(ContextId context, BlockId block) {
  if (!can_afford(0) || solution_.counts().work > kMaxSolverWork)
    return {};
  std::vector<Facts> all = solution_.facts(context, block);
  for (const Facts &facts : all)
    facts_seen_ += 1 + facts.lin.size() + facts.ain.size();
  return all;
}

} // namespace lfcpa
