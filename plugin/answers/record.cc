#include "answers/record.h"

#include "answers/accesses.h"
#include "messages/progress.h"
#include "reasons/ranking.h"
#include "report/spelling.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

class Recorder {
public:
  Recorder(const Loaded &loaded, const Posed &posed, const Solution &solution, const Names &names)
      : loaded_(loaded), posed_(posed), solution_(solution), program_(solution.program()),
        names_(names), sets_(names), accesses_(solution, names) {}

  StoreWriter run(const std::vector<Note> &notes, Parts parts) {
    Overview overview{program_.files, {}, posed_.code, program_.closed, loaded_.coverage, notes};
    for (FileId id : program_.files.ids())
      overview.file_names.push_back(names_.file(id));
    writer_.put("overview", overview);
    write_lines();
    if (parts.calls)
      write_calls();
    if (parts.graph)
      write_graph();
    if (parts.accesses)
      accesses_.write(writer_);
    write_sets();
    return std::move(writer_);
  }

private:
  /// The watches of one finding, by their numbers.
  using Members = boost::container::small_vector<size_t, 2>;

  /// What one line has of the posed questions, by their numbers.
  struct Line {
    std::vector<size_t> columns;
    std::vector<size_t> watches;
  };

  Code &code_of(std::vector<Code> &line, FunctionId function, Position at) const {
    const auto found = std::ranges::find(line, names_.function(function), &Code::function);
    if (found != line.end())
      return *found;
    return line.emplace_back(Code{{at.file, at.line}, names_.function(function)});
  }

  void write_lines() {
    points_ = locate(program_, posed_.watches);
    std::map<FileId, std::map<uint32_t, Line>> files;
    const auto line_at = [&](Position at) -> Line & {
      return files[posed_.code.first[at.file]][at.line];
    };
    for (size_t i = 0; i < posed_.lines.size(); ++i)
      line_at(posed_.lines[i].position).columns.push_back(i);
    for (size_t i = 0; i < posed_.watches.size(); ++i)
      line_at(posed_.watches[i].position).watches.push_back(i);
    for (const auto &[file, lines] : files) {
      std::vector<Code> all;
      for (const auto &[number, line] : lines)
        std::ranges::move(answer_line(line), std::back_inserter(all));
      writer_.put("file/" + std::to_string(file.index), all);
    }
  }

  std::vector<Code> answer_line(const Line &line) {
    std::vector<Code> codes;
    for (size_t i : line.columns) {
      const LineColumns &part = posed_.lines[i];
      std::ranges::copy(part.columns,
                        std::back_inserter(code_of(codes, part.function, part.position).columns));
    }
    // The order of a line's findings is that of their first watches.
    std::vector<std::pair<uint32_t, Members>> groups;
    using View = std::string_view;
    std::map<std::tuple<View, Aspect, uint32_t, View, View>, size_t> numbers;
    const auto add = [&](size_t i, uint32_t column) {
      const Watch &watch = posed_.watches[i];
      const auto [entry, fresh] = numbers.try_emplace(
          {names_.function(watch.function), watch.aspect, column, watch.question, watch.expression},
          groups.size());
      if (fresh)
        groups.emplace_back(column, Members());
      groups[entry->second].second.push_back(i);
    };
    for (size_t i : line.watches) {
      add(i, posed_.watches[i].position.column);
      if (posed_.watches[i].aspect == Aspect::Read && posed_.watches[i].position.column != 0)
        add(i, 0);
    }
    for (const auto &[column, members] : groups) {
      const Watch &first = posed_.watches[members.front()];
      code_of(codes, first.function, first.position).findings.push_back(find(column, members));
    }
    return codes;
  }

  Finding find(uint32_t column, const Members &members) {
    const Watch &first = posed_.watches[members.front()];
    const auto [type, fresh] = type_names_.try_emplace(first.type);
    if (fresh)
      type->second = names_.type(first.type);
    Finding finding{first.aspect, column, first.question, first.expression, type->second};
    std::map<uint32_t, Pointees> sets;
    for (size_t i : members) {
      const Watch &watch = posed_.watches[i];
      const bool reached = solution_.reached(points_[i]);
      finding.reached |= reached;
      if (watch.aspect == Aspect::Place) {
        // A variable is the same wherever it is named, also in code that is not reached.
        if (reached || !watch.pointer.reg())
          std::ranges::copy(accesses_.place(watch, points_[i]),
                            std::back_inserter(finding.memories));
      } else if (reached) {
        const auto set = solution_.pointees(points_[i], watched_pointer(program_, watch));
        if (!set)
          throw std::logic_error("a pointer that a query uses is dead");
        sets.emplace(set->id, *set);
      }
    }
    if (first.aspect != Aspect::Place)
      finding.set = union_of(sets, pointee_type(program_, first.type));
    return finding;
  }

  SetId union_of(const std::map<uint32_t, Pointees> &sets, TypeId pointee) {
    if (sets.size() == 1)
      return sets_.add(sets.begin()->second, pointee);
    std::vector<uint32_t> key = {pointee.index};
    for (const auto &[id, set] : sets)
      key.push_back(id);
    SetId &known = unions_[key];
    if (known)
      return known;
    std::vector<Location> all;
    bool approximated = false;
    for (const auto &[id, set] : sets) {
      std::vector<Location> more;
      std::ranges::set_union(all, set.locations, std::back_inserter(more));
      all = std::move(more);
      approximated |= set.approximated;
    }
    return known = sets_.add(all, approximated, pointee);
  }

  const std::vector<IndirectCall> &calls() {
    if (!calls_)
      calls_ = indirect_calls(solution_, names_);
    return *calls_;
  }

  static CallStatus status_of(const IndirectCall &call) {
    if (!call.reached)
      return CallStatus::NotReached;
    if (call.unknown)
      return CallStatus::Unknown;
    return call.targets.empty() ? CallStatus::NoTarget : CallStatus::Resolved;
  }

  void add_sets(const IndirectCall &call, Call &record) {
    std::vector<Location> fitting, misfits, others, escaped;
    for (const CallTarget &target : call.targets)
      (target.fits ? fitting : misfits).push_back({target.function});
    for (ObjectId id : call.escaped)
      escaped.push_back({id});
    ObjectId previous;
    for (const Location &location : call.pointees.locations) {
      const Object &object = program_.objects[location.object];
      if (object.kind != ObjectKind::Function)
        others.push_back(location);
      if (has_cells(object)) {
        ++record.data_locations;
        record.data_objects += std::exchange(previous, location.object) != location.object ? 1 : 0;
      }
    }
    if (record.data_locations > kListedData)
      std::erase_if(others,
                    [](const Location &one) { return one.object.index >= kSpecialObjects; });
    record.fitting = sets_.add(fitting, false, {});
    record.misfits = sets_.add(misfits, false, {});
    record.others = sets_.add(others, false, {});
    record.escaped = sets_.add(escaped, false, {});
  }

  void write_calls() {
    Calls all;
    std::map<FunctionId, Spelling> spellings;
    for (const IndirectCall &call : calls()) {
      const FunctionId function = call.point.function;
      const Statement &statement = statement_at(program_, call.point);
      const Spelling &spelling =
          spellings.try_emplace(function, program_, names_, function).first->second;
      all.calls.push_back({statement.position, names_.function(function),
                           spelling.value(statement.operands.front()), status_of(call),
                           call.approximated, call.pointees.locations.size()});
      add_sets(call, all.calls.back());
    }
    for (const Tally &tally : rank_causes(solution_, names_, calls()))
      all.causes.push_back({tally.cause.position, describe(tally.cause, tally.others),
                            advice(tally.cause, program_, loaded_.coverage), tally.calls,
                            tally.dereferences});
    writer_.put("calls", all);
  }

  void write_graph() {
    const CallGraph graph = call_graph(solution_, names_);
    std::vector<std::string> units;
    for (const CallNode &node : graph.nodes) {
      const UnitId unit = node.defined ? loaded_.unit_of[node.object] : UnitId();
      units.push_back(unit ? loaded_.units[unit] : "");
    }
    writer_.put("graph", graph);
    writer_.put("units", units);
  }

  void write_sets() {
    std::vector<Pointee> members;
    for (const NamedLocation &member : sets_.members()) {
      const Object &object = program_.objects[member.location.object];
      members.push_back({member.name, object.kind, object.position});
    }
    writer_.put_pages("sets", sets_.sets());
    writer_.put_pages("pieces", sets_.pieces());
    writer_.put_pages("members", members);
  }

  const Loaded &loaded_;
  const Posed &posed_;
  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  SetTable sets_;
  AccessRecorder accesses_;
  StoreWriter writer_;
  /// By watch.
  std::vector<Point> points_;
  std::optional<std::vector<IndirectCall>> calls_;
  std::map<TypeId, std::string> type_names_;
  std::map<std::vector<uint32_t>, SetId> unions_;
};

} // namespace

StoreWriter record_answers(const Loaded &loaded, const Posed &posed, const Solution &solution,
                           const Names &names, const std::vector<Note> &notes, Parts parts) {
  const Progress progress("gathering the answers");
  return Recorder(loaded, posed, solution, names).run(notes, parts);
}

} // namespace lfcpa::cli
