// Each line of a function lists the pointers that it uses and sets, and then the others that are
// live on entry to it, over all contexts:
//
//   t.c:9: *p = &b;
//       uses    p -> {test::x}
//       sets    *p -> {b}
//       live    q -> {a}
//
// A long list of live pointers gives only what changed since the line above.
#include "report/dump.h"

#include "report/dump_printer.h"
#include "report/live_variables.h"
#include "report/mentions.h"
#include "report/stats.h"
#include "report/uses.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

/// Up to this many live pointers are listed at every line.
constexpr size_t kFewLive = 6;
/// The most rows of one kind under a line.
constexpr size_t kMaxRows = 32;
/// More cells than this of one object that are not declared as pointers share one row.
constexpr size_t kFewUndeclared = 4;
constexpr size_t kDeadWidth = 200;

constexpr const char *kLegend = R"(;;
;; Under each source line, `p -> {a, b}` says that p can point to a or to b, in some context.
;;   uses     the line reads this pointer
;;   sets     the line assigns this pointer
;;   calls    the line calls through this pointer
;;   live     this pointer too is read at or after the line, and has this set before it
;;   dead     these were live at the line above, and are no longer
;; A dead pointer has no set: it is never read, or only compared, or only handed to outside code.
;; heap@t.c:12 is what line 12 of t.c allocates, f::x is a local of f, and [*] is any element.
;; ? is never initialised, and unknown is memory outside the analysed code, or escaped to there.
)";

constexpr const char *kDetailsLegend =
    R"(;; Each context then gives every statement's Def, Kill, Ref and Pointee, the live pointers before
;; and after it (Lin, Lout), and their sets (Ain, Aout). <e> is the temporary that holds e.
)";

/// Sorts the function's own variables before other memory.
struct LiveName {
  bool foreign = false;
  std::string text;
  auto operator<=>(const LiveName &) const = default;
};

/// The set of each live pointer.
using LivePointers = std::map<LiveName, const std::string *>;

std::string row(std::string_view label, std::string_view text) {
  constexpr size_t width = 8;
  return "    " + std::string(label) + std::string(width - label.size(), ' ') + std::string(text) +
         "\n";
}

class FunctionDump {
public:
  FunctionDump(DumpPrinter &printer, const Spelling &spelling, FunctionId function)
      : printer_(printer), solution_(printer.solution()), spelling_(spelling), function_(function),
        lines_(source_lines(solution_, spelling, function)), live_(lines_.size()) {}

  std::string text() {
    std::string text;
    if (!find_live()) {
      find_live_variables();
      text +=
          ";; The code is large, so `live` lists this function's variables, and no other memory.\n";
    }
    for (size_t i = 0; i < lines_.size(); ++i) {
      const SourceLine &line = lines_[i];
      std::string rows = line.reached ? mention_rows(line) : "    not reached\n";
      if (line.reached)
        rows += live_rows(line, live_[i], !rows.empty());
      if (!rows.empty())
        text += "\n" + printer_.heading(line.position) + "\n" + rows;
    }
    return text;
  }

private:
  using HolderSets = std::map<Holder, std::vector<Pointees>>;

  /// Returns false if the allowance did not reach to every line.
  bool find_live() {
    std::map<BlockId, std::vector<size_t>> lines_by_block;
    for (size_t i = 0; i < lines_.size(); ++i)
      if (lines_[i].reached)
        lines_by_block[lines_[i].first.block].push_back(i);
    const std::span<const ContextId> contexts = solution_.contexts(function_);
    for (const auto &[block, lines] : lines_by_block) {
      std::vector<HolderSets> sets(lines.size());
      for (ContextId context : contexts) {
        const size_t before = printer_.spent();
        const auto facts = printer_.facts(context, block);
        // A list needs all contexts, so do not start on what cannot be finished.
        if (!facts || (context == contexts.front() &&
                       !printer_.can_afford((printer_.spent() - before) * (contexts.size() - 1))))
          return false;
        for (size_t i = 0; i < lines.size(); ++i)
          if (const uint32_t index = lines_[lines[i]].first.index; index < facts->size())
            for (const auto &[holder, set] : (*facts)[index].ain)
              add_once(sets[i][holder], set);
      }
      for (size_t i = 0; i < lines.size(); ++i)
        if (printer_.can_afford(0))
          live_[lines[i]] = named(sets[i]);
        else
          return false;
    }
    return true;
  }

  void find_live_variables() {
    std::vector<Point> points;
    for (const SourceLine &line : lines_)
      points.push_back(line.first);
    const Function &function = solution_.program().functions[function_];
    const auto registers = live_variables(function, points);
    std::map<RegisterId, std::optional<Pointees>> known;
    for (size_t i = 0; i < lines_.size(); ++i) {
      HolderSets sets;
      for (RegisterId reg : registers[i]) {
        const auto [entry, fresh] = known.try_emplace(reg);
        if (fresh)
          entry->second = solution_.pointees(function_, reg);
        if (entry->second)
          sets[{reg}] = {*entry->second};
      }
      live_[i] = named(sets);
    }
  }

  /// Every cell of a heap object is live before the object is made, and holds `?` until it is set.
  bool is_unwritten(const Holder &holder, const Pointees &set) const {
    return !holder.reg &&
           solution_.program().objects[holder.cell.location.object].kind == ObjectKind::Heap &&
           set.locations.size() == 1 && set.holds(kUninitialized);
  }

  static void add_once(std::vector<Pointees> &sets, const Pointees &set) {
    const auto at = std::ranges::lower_bound(sets, set.id, {}, &Pointees::id);
    if (at == sets.end() || at->id != set.id)
      sets.insert(at, set);
  }

  /// Several versions of a variable can be live at once, and several cells can share a name.
  LivePointers named(const HolderSets &holders) {
    const Program &program = solution_.program();
    std::vector<std::pair<const HolderSets::value_type *, Pointer>> shown;
    std::map<ObjectId, size_t> undeclared;
    for (const auto &entry : holders) {
      const auto &[holder, sets] = entry;
      Pointer pointer = printer_.pointer(spelling_, function_, holder);
      if (pointer.temporary || std::ranges::none_of(sets, [&](const Pointees &set) {
            return carries_pointer(program, pointer.type, set) && !is_unwritten(entry.first, set);
          }))
        continue;
      if (!holder.reg && !pointee_type(program, pointer.type))
        ++undeclared[holder.cell.location.object];
      shown.emplace_back(&entry, std::move(pointer));
    }
    std::map<LiveName, std::pair<TypeId, std::vector<Pointees>>> by_name;
    for (auto &[entry, pointer] : shown) {
      const auto &[holder, sets] = *entry;
      const ObjectId object = holder.cell.location.object;
      if (!holder.reg && !pointee_type(program, pointer.type) &&
          undeclared[object] > kFewUndeclared)
        pointer = {spelling_.local(printer_.names().object(object)) + "+*"};
      const bool foreign = !holder.reg && program.objects[object].function != function_;
      auto &[type, all] = by_name[{foreign, std::move(pointer.name)}];
      type = pointer.type;
      for (const Pointees &set : sets)
        add_once(all, set);
    }
    LivePointers result;
    for (const auto &[name, entry] : by_name)
      result[name] = &printer_.set(entry.second, pointee_type(program, entry.first));
    return result;
  }

  std::string mention_rows(const SourceLine &line) {
    std::string rows;
    std::set<std::string> shown;
    for (const Mention &mention :
         std::span(line.mentions).first(std::min(line.mentions.size(), kMaxRows))) {
      std::string text = mention.expression;
      if (mention.pointees)
        text += (text.empty() ? "" : " -> ") + printer_.set(*mention.pointees, mention.pointee);
      else
        text += " (dead)";
      if (const auto [entry, fresh] = shown.insert(row(verb(mention.role), text)); fresh)
        rows += *entry;
    }
    if (line.mentions.size() > kMaxRows)
      rows += row("", "and " + std::to_string(line.mentions.size() - kMaxRows) + " more");
    return rows;
  }

  static bool is_used(const SourceLine &line, const std::string &name) {
    return std::ranges::any_of(line.mentions, [&](const Mention &mention) {
      return mention.role != Role::Sets && mention.expression == name;
    });
  }

  /// A line that mentions no pointer is shown only if something changed.
  std::string live_rows(const SourceLine &line, const LivePointers &live, bool has_mentions) {
    const bool few = live.size() <= kFewLive;
    std::string rows;
    size_t listed = 0, changed = 0, unchanged = 0;
    for (const auto &[name, set] : live) {
      const auto before = previous_.find(name);
      const bool same = before != previous_.end() && *before->second == *set;
      changed += same ? 0 : 1;
      if (is_used(line, name.text))
        continue;
      if (same && !few)
        ++unchanged;
      else if (++listed <= kMaxRows)
        rows += row("live", name.text + " -> " + *set);
    }
    if (listed > kMaxRows)
      rows += row("live", std::to_string(listed - kMaxRows) + " more, not listed");
    if (unchanged != 0)
      rows += row("live", std::to_string(unchanged) + (listed == 0 ? "" : " more") + " as above");
    std::string dead;
    for (const auto &[name, set] : previous_)
      if (!few && !live.contains(name) && dead.size() <= kDeadWidth)
        dead += (dead.empty() ? "" : ", ") + name.text;
    if (!dead.empty())
      rows += row("dead", shortened(dead, kDeadWidth));
    if (!has_mentions && changed == 0 && dead.empty())
      return "";
    previous_ = live;
    return rows;
  }

  DumpPrinter &printer_;
  const Solution &solution_;
  const Spelling &spelling_;
  FunctionId function_;
  std::vector<SourceLine> lines_;
  std::vector<LivePointers> live_;
  LivePointers previous_;
};

std::string function_heading(const Solution &solution, const Names &names, FunctionId id) {
  const Program &program = solution.program();
  const Position position = program.objects[program.functions[id].object].position;
  std::string text = "\n;; Function " + names.function(id);
  if (position.file)
    text += " (" + names.position(position) + ")";
  const size_t contexts = solution.contexts(id).size();
  text +=
      contexts == 0 ? ": not reached from any entry point" : ": " + counted(contexts, "context");
  if (contexts != 0 && !solution.fallbacks(id).any())
    text += ", exact";
  for (const std::string &fallback : describe(solution.fallbacks(id)))
    text += "\n;; approximated by a fallback: " + fallback;
  return text + "\n";
}

} // namespace

std::string dump_text(const Solution &solution, const Names &names, const DumpOptions &options) {
  const Program &program = solution.program();
  std::string text = ";; Points-to sets, in the ";
  text += solution.model() == Model::Paper ? "paper" : "addressable";
  text += program.closed ? " model, of a whole program.\n"
                         : " model, of code that outside code can call into.\n";
  text += kLegend;
  text += options.details ? kDetailsLegend : "";
  DumpPrinter printer(solution, names);
  const std::vector<FunctionId> functions = functions_by_position(solution);
  size_t left = functions.size();
  for (FunctionId function : functions) {
    printer.start_allowance(--left);
    const Spelling spelling(program, names, function);
    text += function_heading(solution, names, function);
    text += FunctionDump(printer, spelling, function).text();
    if (options.details) {
      printer.start_allowance(left);
      text += dump_contexts(printer, spelling, function);
    }
  }
  for (FunctionId function : unreached_functions(solution))
    text += function_heading(solution, names, function);
  return valid_utf8(text + printer.long_sets() + "\n;; " + statistics_line(solution) + "\n");
}

} // namespace lfcpa
