#include "elf/bounds.h"

#include "ir/interrupts.h"
#include "ir/tables.h"

#include <algorithm>
#include <numeric>

namespace lfcpa::cli {
namespace {

using Range = std::pair<uint64_t, uint64_t>;

/// The words in which the names of a range's ends differ.
constexpr std::pair<std::string_view, std::string_view> kEnds[] = {
    {"start", "end"}, {"start", "stop"}, {"begin", "end"}, {"Start", "End"}, {"Begin", "End"},
    {"START", "END"}, {"START", "STOP"}, {"BEGIN", "END"}, {"_s", "_e"}};

/// The address of a symbol that the linker, and no unit, defines.
std::optional<uint64_t> marker(const Module &module, const std::string &name) {
  const auto symbols = module.symbols(name);
  if (symbols.size() != 1 || symbols[0]->size != 0 || symbols[0]->function() ||
      !module.definitions(name).empty())
    return std::nullopt;
  return symbols[0]->address;
}

std::optional<uint64_t> partner(const Module &module, const std::string &name,
                                std::string_view word, std::string_view other) {
  for (size_t at = name.find(word); at != std::string::npos; at = name.find(word, at + 1))
    if (const auto address = marker(module, std::string(name).replace(at, word.size(), other)))
      return address;
  return std::nullopt;
}

const Section *section_between(const Module &module, const std::string &bound) {
  const std::string_view name = section_bounded_by(bound);
  return name.empty() ? nullptr : module.image().section_named(name);
}

std::optional<Range> range_of(const Module &module, const std::string &name) {
  if (const auto address = marker(module, name)) {
    for (const auto &[first, last] : kEnds) {
      if (const auto end = partner(module, name, first, last); end && *end >= *address)
        return Range(*address, *end);
      if (const auto begin = partner(module, name, last, first); begin && *begin <= *address)
        return Range(*begin, *address);
    }
  }
  const Section *section = section_between(module, name);
  if (section && module.definitions(name).empty())
    return Range(section->address, section->address + section->size);
  return std::nullopt;
}

/// This needs no symbols: the variables that name the section fill it exactly.
bool find_entries_by_size(const Module &module, Bounded &range) {
  const Section *section = section_between(module, range.bounds.front());
  if (!section)
    return false;
  std::vector<Place> entries;
  uint64_t size = 0;
  for (size_t unit = 0; unit < module.units.size(); ++unit)
    for (const auto &[id, name] : module.marks[unit].sections)
      if (name == section->name)
        size += module.at(entries.emplace_back(Place{unit, id})).size;
  if (size != range.end - range.begin)
    return false;
  range.entries = std::move(entries);
  return true;
}

bool is_padding(const Image &image, const Section &section, uint64_t begin, uint64_t end) {
  const auto relocated = image.relocated_words.lower_bound(begin);
  const auto starts_within = [&](const Symbol &symbol) {
    return symbol.defined && symbol.size != 0 && symbol.address >= begin && symbol.address < end;
  };
  const uint64_t offset = std::min<uint64_t>(begin - section.address, section.bytes.size());
  return (relocated == image.relocated_words.end() || relocated->first >= end) &&
         section.bytes.substr(offset, end - begin).find_first_not_of('\0') == std::string::npos &&
         std::ranges::none_of(image.symbols, starts_within);
}

void find_entries_by_address(const Module &module, const Section &section, Bounded &range) {
  std::set<Place> entries;
  uint64_t next = range.begin;
  const auto pad_to = [&](uint64_t address) {
    if (address <= next)
      return true;
    range.padding = std::gcd(range.padding, address - next);
    return is_padding(module.image(), section, next, address);
  };
  for (const auto &[symbol, places] : module.placed()) {
    if (symbol->address < range.begin || symbol->address >= range.end)
      continue;
    bool is_entry = false;
    for (Place place : places) {
      if (module.marks[place.unit].sections.contains(place.object)) {
        entries.insert(place);
        is_entry = true;
      }
    }
    if (!is_entry || !pad_to(symbol->address))
      return;
    next = std::max(next, symbol->address + symbol->size);
  }
  if (pad_to(range.end))
    range.entries.assign(entries.begin(), entries.end());
}

} // namespace

std::vector<Bounded> find_bounded(const Module &module) {
  std::set<std::string> names;
  for (const Program &unit : module.units)
    for (const Object &object : unit.objects)
      if (!object.defined && object.kind == ObjectKind::Global)
        names.insert(object.symbol);
  std::map<Range, Bounded> by_range;
  std::set<uint64_t> other_markers;
  for (const std::string &name : names) {
    if (const auto range = range_of(module, name))
      by_range[*range].bounds.push_back(name);
    else if (const auto address = marker(module, name))
      other_markers.insert(*address);
  }

  std::vector<Bounded> ranges;
  for (auto &[ends, range] : by_range) {
    std::tie(range.begin, range.end) = ends;
    const Section *section = module.image().section_at(range.begin);
    if (section && section->holds(range.end - 1) && !is_start_up_section(section->name) &&
        !find_entries_by_size(module, range))
      find_entries_by_address(module, *section, range);
    const auto other = other_markers.lower_bound(range.begin);
    range.shared = (other != other_markers.end() && *other <= range.end) ||
                   std::ranges::any_of(range.bounds, [&](const std::string &bound) {
                     return !module.exports(bound).empty();
                   });
    ranges.push_back(std::move(range));
  }
  // What is read through the bounds of a range that is no table is `unknown`.
  for (const Bounded &outer : ranges)
    for (Bounded &inner : ranges)
      inner.shared |= outer.entries.empty() && outer.begin < inner.end && inner.begin < outer.end;
  return ranges;
}

bool is_bound(const std::vector<Bounded> &ranges, const std::string &name) {
  return std::ranges::any_of(
      ranges, [&](const Bounded &range) { return std::ranges::count(range.bounds, name) != 0; });
}

} // namespace lfcpa::cli
