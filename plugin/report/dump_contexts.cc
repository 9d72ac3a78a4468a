// The details of the dump: each context of a function, and the paper's values at each statement.
//
//   t.c:9: *p = &b;
//     [*p = &b]
//       Def = {x}  Kill = {x}  Ref = {p}  Pointee = {b}
//       Lin  = {p}
//       Lout = {x}
//       Ain  = {p -> {test::x}}
//       Aout = {x -> {b}}
#include "report/dump_printer.h"

#include "report/mentions.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

constexpr size_t kMaxEntries = 32;
constexpr size_t kMaxCallers = 8;
/// A list longer than this that has not changed is not repeated.
constexpr size_t kShortList = 100;
/// Once a function's details are this long, its further contexts get their headings alone.
constexpr size_t kMaxFunctionBytes = 200'000;

std::string braced(const std::set<std::string> &entries) {
  std::string text;
  size_t count = 0;
  for (const std::string &entry : entries) {
    text += count == 0 ? "" : ", ";
    if (count++ == kMaxEntries)
      return "{" + text + "... " + std::to_string(entries.size()) + " in all}";
    text += entry;
  }
  return "{" + text + "}";
}

class ContextDump {
public:
  ContextDump(DumpPrinter &printer, const Spelling &spelling, FunctionId function)
      : printer_(printer), solution_(printer.solution()), program_(solution_.program()),
        spelling_(spelling), function_(function) {}

  std::string text() {
    for (ContextId context : solution_.contexts(function_)) {
      heading(context);
      if (!statements(context))
        text_ += "  (further statements are left out, to keep the dump readable)\n";
    }
    return std::move(text_);
  }

private:
  void heading(ContextId context) {
    const Names &names = printer_.names();
    text_ +=
        "\n;; Context " + std::to_string(context.index) + " of " + names.function(function_) + "\n";
    if (solution_.is_entry(context))
      text_ += ";;   an entry point\n";
    const std::span<const CallEdge> callers = solution_.callers(context);
    for (const CallEdge &edge : callers.first(std::min(callers.size(), kMaxCallers))) {
      const Position position = statement_at(program_, edge.call).position;
      if (edge.call.function == program_.start) {
        text_ += ";;   called when the program starts\n";
        continue;
      }
      text_ += ";;   called from " + names.function(edge.call.function) +
               (position.file ? " at " + names.position(position) : "") + ", in context " +
               std::to_string(edge.caller.index) + "\n";
    }
    if (callers.size() > kMaxCallers)
      text_ += ";;   and from " + counted(callers.size() - kMaxCallers, "more call") + "\n";
  }

  /// Returns false if some were left out.
  bool statements(ContextId context) {
    line_ = {};
    last_live_.clear();
    last_pairs_.clear();
    const auto &blocks = program_.functions[function_].blocks;
    for (BlockId block : blocks.ids()) {
      const auto facts =
          text_.size() < kMaxFunctionBytes ? printer_.facts(context, block) : std::nullopt;
      if (!facts)
        return false;
      for (size_t i = 0; i < std::min(facts->size(), blocks[block].statements.size()); ++i) {
        if (text_.size() >= kMaxFunctionBytes)
          return false;
        if ((*facts)[i].reached)
          statement(blocks[block].statements[i], (*facts)[i]);
      }
    }
    return true;
  }

  /// The holders that carry a pointer before or after the statement, and their names.
  std::map<Holder, Pointer> visible(const Facts &facts) {
    std::map<Holder, Pointer> result;
    const auto consider = [&](const Holder &holder, const std::optional<Pointees> &set) {
      if (result.contains(holder))
        return;
      Pointer pointer = printer_.pointer(spelling_, function_, holder);
      if (!carries_pointer(program_, pointer.type, set))
        return;
      if (pointer.temporary)
        pointer.name = "<" + pointer.name + ">";
      if (holder.cell.location.newest)
        pointer.name = "newest " + pointer.name;
      result.emplace(holder, std::move(pointer));
    };
    for (const auto *pairs : {&facts.ain, &facts.aout})
      for (const auto &[holder, set] : *pairs)
        consider(holder, set);
    for (const Holder &holder : facts.def)
      consider(holder, facts.pointee);
    for (const auto *holders : {&facts.kill, &facts.ref, &facts.lin, &facts.lout})
      for (const Holder &holder : *holders)
        consider(holder, {});
    return result;
  }

  void statement(const Statement &statement, const Facts &facts) {
    const std::map<Holder, Pointer> pointers = visible(facts);
    const auto holders = [&](const std::vector<Holder> &list) {
      std::set<std::string> entries;
      for (const Holder &holder : list)
        if (const auto found = pointers.find(holder); found != pointers.end())
          entries.insert(found->second.name);
      return braced(entries);
    };
    const auto pairs = [&](const Facts::Pairs &list) {
      std::set<std::string> entries;
      for (const auto &[holder, set] : list)
        if (const auto found = pointers.find(holder); found != pointers.end())
          entries.insert(found->second.name + " -> " +
                         printer_.set(set, pointee_type(program_, found->second.type)));
      return braced(entries);
    };
    const std::string def = holders(facts.def), kill = holders(facts.kill),
                      ref = holders(facts.ref);
    const std::string lin = holders(facts.lin), lout = holders(facts.lout);
    if (def == "{}" && kill == "{}" && ref == "{}" && lin == lout && statement.op != Op::Call)
      return;
    const Position &position = statement.position;
    if (position.file && (position.file != line_.file || position.line != line_.line)) {
      text_ += "\n" + printer_.heading(position) + "\n";
      line_ = position;
    }
    const auto defined = facts.def.empty() ? pointers.end() : pointers.find(facts.def.front());
    const TypeId pointee =
        defined == pointers.end() ? TypeId() : pointee_type(program_, defined->second.type);
    text_ += "  [" + spelling_.statement(statement) + "]\n";
    text_ += "    Def = " + def + "  Kill = " + kill + "  Ref = " + ref + "  Pointee = " +
             (facts.pointee.locations.empty() ? "{}" : printer_.set(facts.pointee, pointee)) + "\n";
    list("Lin ", lin, last_live_);
    list("Lout", lout, last_live_);
    list("Ain ", pairs(facts.ain), last_pairs_);
    list("Aout", pairs(facts.aout), last_pairs_);
  }

  void list(const char *label, const std::string &entries, std::string &last) {
    const bool repeated = entries.size() > kShortList && entries == last;
    text_ += std::string("    ") + label + " = " + (repeated ? "as above" : entries) + "\n";
    last = entries;
  }

  DumpPrinter &printer_;
  const Solution &solution_;
  const Program &program_;
  const Spelling &spelling_;
  FunctionId function_;
  std::string text_;
  Position line_;
  std::string last_live_;
  std::string last_pairs_;
};

} // namespace

std::string dump_contexts(DumpPrinter &printer, const Spelling &spelling, FunctionId function) {
  return ContextDump(printer, spelling, function).text();
}

} // namespace lfcpa
