#include "ir/marks.h"

#include "ir/format.h"

#include <boost/crc.hpp>
#include <charconv>
#include <deque>

namespace lfcpa {
namespace {

constexpr uint32_t kMarksVersion = 1;
constexpr std::string_view kHeader = "lfcpa-marks";

/// The lines that name one object and nothing else.
constexpr std::pair<std::string_view, std::set<ObjectId> Marks::*> kSets[] = {
    {"interrupt", &Marks::interrupts},
    {"task", &Marks::task_pointers},
    {"early", &Marks::bound_early}};

/// Tells which unit a record belongs to, since not every unit has one.
uint32_t fingerprint(const Program &unit) {
  boost::crc_32_type crc;
  const auto add = [&](const std::string &text) {
    crc.process_bytes(text.c_str(), text.size() + 1);
  };
  for (const SourceFile &file : unit.files)
    add(file.directory + '/' + file.path);
  for (const Object &object : unit.objects)
    if (object.kind != ObjectKind::Special)
      add(object.symbol + ':' + std::to_string(object.position.line));
  return crc.checksum();
}

std::string number_of(ObjectId id) { return std::to_string(id.index - kSpecialObjects); }

[[noreturn]] void refuse(const std::string &why) {
  throw FormatError(std::string("the ") + kMarksSectionName + " section " + why);
}

/// Removes and returns what comes before the first `end`.
std::string_view take(std::string_view &text, char end) {
  const std::string_view part = text.substr(0, text.find(end));
  text.remove_prefix(std::min(part.size() + 1, text.size()));
  return part;
}

uint32_t take_number(std::string_view &line) {
  const std::string_view word = take(line, ' ');
  uint32_t value = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
  if (error != std::errc() || end != word.end())
    refuse("is damaged: a number is malformed");
  return value;
}

ObjectId take_object(std::string_view &line, const Program &unit) {
  const size_t index = size_t{take_number(line)} + kSpecialObjects;
  if (index >= unit.objects.size())
    refuse("is damaged: an object does not exist");
  return ObjectId(index);
}

void read_line(std::string_view line, const Program &unit, Marks &marks) {
  const std::string_view key = take(line, ' ');
  const auto *set = std::ranges::find(kSets, key, [](const auto &entry) { return entry.first; });
  if (set != std::end(kSets)) {
    (marks.*set->second).insert(take_object(line, unit));
  } else if (key == "section") {
    const ObjectId id = take_object(line, unit);
    marks.sections[id] = line;
  } else if (key == "word") {
    marks.assembly.emplace(line);
  } else if (key == "lto") {
    marks.lto = true;
  } else {
    refuse("is damaged: a line has no meaning");
  }
}

} // namespace

void Marks::add(const Marks &unit, const Table<ObjectId, ObjectId> &renumbered) {
  for (const auto &[id, section] : unit.sections)
    if (renumbered[id])
      sections[renumbered[id]] = section;
  for (const auto &[key, set] : kSets)
    for (ObjectId id : unit.*set)
      if (renumbered[id])
        (this->*set).insert(renumbered[id]);
  assembly.insert(unit.assembly.begin(), unit.assembly.end());
  lto |= unit.lto;
}

void expose_to_assembly(Program &program, const Marks &marks) {
  if (marks.assembly.empty())
    return;
  for (Object &object : program.objects)
    if (object.defined && marks.assembly.contains(object.symbol))
      object.exported = true;
}

void unpin(Program &program, const Marks &marks, const std::set<ObjectId> &objects) {
  for (ObjectId id : program.objects.ids()) {
    Object &object = program.objects[id];
    // `embed` pins an external symbol by an alias without a name.
    const bool is_pin = object.symbol.empty() && objects.contains(object.alias_of);
    if (is_pin || (objects.contains(id) &&
                   (object.linkage == Linkage::Internal || marks.only_pinned.contains(id))))
      object.exported = false;
  }
}

std::string write_marks(const Program &unit, const Marks &marks) {
  std::string lines = marks.lto ? "lto\n" : "";
  for (const auto &[id, section] : marks.sections)
    lines += "section " + number_of(id) + ' ' + section.substr(0, section.find('\n')) + '\n';
  for (const auto &[key, set] : kSets)
    for (ObjectId id : marks.*set)
      lines += std::string(key) + ' ' + number_of(id) + '\n';
  for (const std::string &word : marks.assembly)
    lines += "word " + word + '\n';
  if (lines.empty())
    return lines;
  return std::string(kHeader) + ' ' + std::to_string(kMarksVersion) + ' ' +
         std::to_string(fingerprint(unit)) + '\n' + lines + '\0';
}

std::vector<Marks> read_marks(std::string_view section, std::span<const Program> units) {
  std::vector<Marks> marks(units.size());
  if (section.empty())
    return marks;
  if (section.back() != '\0')
    refuse("is truncated");
  std::map<uint32_t, std::deque<size_t>> waiting;
  for (size_t index = 0; index < units.size(); ++index)
    waiting[fingerprint(units[index])].push_back(index);
  while (!section.empty()) {
    std::string_view record = take(section, '\0');
    if (record.empty())
      continue;
    std::string_view header = take(record, '\n');
    if (take(header, ' ') != kHeader)
      refuse("is damaged: a record has no header");
    if (const uint32_t version = take_number(header); version != kMarksVersion)
      refuse("has version " + std::to_string(version) +
             ", which this lfcpa does not read; upgrade lfcpa, or rebuild with its plugin");
    // A record stays behind where the `.lfcpa` section of an object file was removed.
    std::deque<size_t> &candidates = waiting[take_number(header)];
    if (candidates.empty())
      continue;
    const size_t unit = candidates.front();
    candidates.pop_front();
    while (!record.empty())
      read_line(take(record, '\n'), units[unit], marks[unit]);
  }
  return marks;
}

} // namespace lfcpa
