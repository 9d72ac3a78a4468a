#include "answers/accesses.h"

#include "answers/manner.h"
#include "ir/type_queries.h"
#include "report/spelling.h"
#include "report/uses.h"

#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <set>

namespace lfcpa::cli {
namespace {

/// Every library function touches `unknown`, which says no more than that outside code runs.
bool is_listed_access(const Statement &statement) {
  if ((statement.op != Op::Load && statement.op != Op::Store) || is_added(statement) ||
      statement.operands[0].object().index < kSpecialObjects)
    return false;
  return statement.operands.size() < 2 || statement.operands[1].object() != kUninitialized;
}

} // namespace

AccessRecorder::AccessRecorder(const Solution &solution, const Names &names)
    : solution_(solution), program_(solution.program()), names_(names), touches_(solution, false) {}

MemoryId AccessRecorder::add(Memory memory) {
  accessors_.emplace_back();
  return table_.memories.add(std::move(memory));
}

std::optional<Region> AccessRecorder::bytes(const Location &pointer, const Way &way) {
  const Location at = touches_.model().shift(pointer, way.access.step);
  Access access = way.access;
  if (way.open_ended) {
    // Up to the end of the array or member that starts here, or else of the object.
    access.size = kEndless;
    for (const Layout::Part &part : touches_.model().layout().parts_at(at.object, at.offsets.first))
      if (is_kind(program_, part.type, TypeKind::Array) ||
          (access.size == kEndless && part.bytes.begin == at.offsets.first))
        access.size = part.bytes.end - at.offsets.first;
    if (at.offsets.spread != Spread::Bounded)
      access.size = 1;
    else if (const Object &object = program_.objects[at.object];
             at.offsets.first == 0 && object.size > size_of(program_, object.type))
      access.size = kEndless;
  }
  const std::optional<Footprint> words = touches_.model().touch(pointer, access);
  if (!words || (access.stores && program_.objects[pointer.object].read_only))
    return {};
  const bool narrow = at.offsets.spread == Spread::Bounded && !access.bytewise &&
                      access.size < kEndless && at.object != kAnywhere;
  Region region = narrow ? Region{at, access.size} : words->region;
  region.location.plane = touches_.plane(pointer, access);
  return region;
}

AccessRecorder::Way AccessRecorder::way_at(Point at) {
  const Statement &statement = statement_at(program_, at);
  const auto is_record = [&](TypeId type) {
    return lfcpa::is_record(program_, element_type(program_, type));
  };
  // A struct is all its members, and a character may be part of anything.
  const bool any_plane =
      is_record(statement.type) || (statement.size == 1 && !is_record(statement.within));
  return {any_plane ? Access::of(statement) : touches_.access_at(at)};
}

/// Only planes of one object are ever compared, and a place's is one of the two.
Table<PlaneId, std::vector<PlaneId>> AccessRecorder::planes_met() {
  using PlaneSet = boost::dynamic_bitset<>;
  const auto insert = [](PlaneSet &set, PlaneId plane) {
    set.resize(std::max<size_t>(set.size(), plane.index + 1));
    return !set.test_set(plane.index);
  };
  Table<ObjectId, PlaneSet> accessed(program_.objects.size()), asked(program_.objects.size());
  size_t count = 0;
  for (const std::vector<Touch> &chunk : table_.chunks)
    for (const Touch &touch : chunk) {
      insert(accessed[table_.extents[touch.extent].object], touch.plane);
      count = std::max<size_t>(count, touch.plane.index + 1);
    }
  Table<PlaneId, PlaneSet> candidates(count);
  for (ChunkId id : shown_.ids())
    for (const Touch &touch : shown_[id] ? table_.chunks[id] : std::span<const Touch>())
      if (const ObjectId object = table_.extents[touch.extent].object;
          insert(asked[object], touch.plane)) {
        accessed[object].resize(count);
        candidates[touch.plane].resize(count);
        candidates[touch.plane] |= accessed[object];
      }
  Table<PlaneId, std::vector<PlaneId>> lists(count);
  for (PlaneId place : candidates.ids())
    for (size_t other = candidates[place].find_first(); other != PlaneSet::npos;
         other = candidates[place].find_next(other))
      if (touches_.planes().meet(place, PlaneId(other)))
        lists[place].emplace_back(other);
  return lists;
}

Touch AccessRecorder::intern(const Region &region) {
  const auto &[object, offsets, plane, newest] = region.location;
  const auto [shape, new_shape] =
      shapes_.try_emplace({{{}, offsets}, region.size}, table_.shapes.size());
  if (new_shape)
    table_.shapes.push_back({offsets, region.size});
  const auto [extent, new_extent] =
      extents_.try_emplace({object, shape->second}, table_.extents.size());
  if (new_extent)
    table_.extents.push_back({object, shape->second});
  return {extent->second, plane};
}

ChunkId AccessRecorder::intern(std::vector<Touch> touches) {
  size_t hash = 0;
  for (const Touch &touch : touches)
    boost::hash_combine(hash, uint64_t{touch.extent.index} << 32 | touch.plane.index);
  std::vector<ChunkId> &candidates = chunks_by_hash_[hash];
  for (ChunkId id : candidates)
    if (table_.chunks[id] == touches)
      return id;
  touches.shrink_to_fit();
  shown_.push_back(false);
  return candidates.emplace_back(table_.chunks.add(std::move(touches)));
}

ChunkId AccessRecorder::chunk(RunId run, const Way &way, size_t way_number) {
  ChunkId &known = chunks_[{run, way_number}];
  if (known)
    return known;
  std::vector<Touch> touches;
  for (const Location &pointer : runs_[run])
    if (const std::optional<Region> region = bytes(pointer, way))
      if (const Touch touch = intern(*region); touches.empty() || touches.back() != touch)
        touches.push_back(touch);
  return known = intern(std::move(touches));
}

size_t AccessRecorder::number_of(const Way &way) {
  return ways_.try_emplace(way, ways_.size()).first->second;
}

MemoryId AccessRecorder::named(Operand address, const Way &way) {
  MemoryId &known = named_[{address, number_of(way)}];
  const Location location{address.object(), Offsets::at(address.value)};
  if (!known)
    known = add_runs({}, runs_.of(std::span(&location, 1)), way);
  return known;
}

MemoryId AccessRecorder::through(const Pointees &pointer, const Way &way) {
  MemoryId &known = memories_[{pointer.id, number_of(way)}];
  if (!known)
    known = add_runs({.unknown = pointer.holds(kUnknown),
                      .anywhere = pointer.holds(kAnywhere),
                      .approximated = pointer.approximated},
                     runs_.of(pointer), way);
  return known;
}

MemoryId AccessRecorder::add_runs(Memory memory, const std::vector<RunId> &runs, const Way &way) {
  const size_t number = number_of(way);
  for (RunId run : runs) {
    const ChunkId id = chunk(run, way, number);
    if (!table_.chunks[id].empty())
      memory.chunks.push_back(id);
    for (const Touch &touch : table_.chunks[id]) {
      const ObjectId object = table_.extents[touch.extent].object;
      memory.anywhere |= object == kAnywhere;
      if (!memory.escaped_writable && object != kAnywhere && solution_.escaped(object)) {
        memory.escaped = true;
        memory.escaped_writable = !program_.objects[object].read_only;
      }
    }
  }
  return add(std::move(memory));
}

std::vector<MemoryId> AccessRecorder::memories(Point at, const Way &way) {
  const Operand pointer = statement_at(program_, at).operands[0];
  if (!pointer.object()) {
    const std::optional<Pointees> set = solution_.pointees(at, pointer);
    return {through(set ? *set : solution_.pre_analysis(at, pointer), way)};
  }
  std::set<Operand> pointers = {pointer};
  if (program_.objects[pointer.object()].kind == ObjectKind::Local)
    for (ContextId context : solution_.contexts(at.function))
      pointers.insert(
          statement_at(program_, {solution_.function_of(context), at.block, at.index}).operands[0]);
  std::vector<MemoryId> result;
  for (Operand each : pointers)
    result.push_back(named(each, way));
  return result;
}

MemoryId AccessRecorder::variable(FunctionId function, VariableId id) {
  MemoryId &memory = variables_[{function, id}];
  if (!memory)
    memory = add({.variable = true});
  return memory;
}

std::vector<MemoryId> AccessRecorder::place(const Watch &watch, Point at) {
  if (watch.variable)
    return {variable(watch.function, watch.variable)};
  const std::vector<MemoryId> found = memories(at, way_at(at));
  for (MemoryId id : found)
    for (ChunkId part : table_.memories[id].chunks)
      shown_[part] = true;
  return found;
}

Manner AccessRecorder::manner_of(const Function &function, const Statement *library_call,
                                 const Statement &store) const {
  const Operand pointer = store.operands[0];
  if (library_call == nullptr)
    return manner_of_write(program_.objects[function.object],
                           !function.parameters.empty() && function.parameters[0] == pointer.reg());
  const auto &call = library_call->operands;
  return manner_of_write(program_.objects[call[0].object()], call.size() > 1 && call[1] == pointer);
}

void AccessRecorder::add_function(FunctionId id) {
  const Function &function = program_.functions[id];
  const Spelling spelling(program_, names_, id);
  const std::string &name = names_.function(id);
  const auto add_variable = [&](RegisterId reg, Position at, bool writes) {
    const VariableId variable = reg ? function.registers[reg].variable : VariableId();
    if (const auto found = variables_.find({id, variable}); found != variables_.end())
      accessors_[found->second].push_back({at.file ? at : function.variables[variable].position,
                                           name, function.variables[variable].name, writes});
  };
  for (RegisterId parameter : function.parameters)
    add_variable(parameter, {}, true);
  const Statement *library_call = nullptr;
  for_each_statement(program_, id, [&](Point at, const Statement &statement) {
    if (is_added(statement) || statement.op == Op::Phi || !solution_.reached(at))
      return;
    if (is_library_call(program_, statement))
      library_call = &statement;
    for (RegisterId result : statement.results)
      add_variable(result, statement.position, true);
    for (const Operand &operand : statement.operands)
      add_variable(operand.reg(), statement.position, false);
    if (!is_listed_access(statement) || !statement.position.file)
      return;
    const bool modelled = library_call != nullptr && library_call->origin == statement.origin;
    Way way = way_at(at);
    way.open_ended =
        (modelled || function.synthetic) && statement.size == 1 && statement.operands.size() == 1;
    const std::string text =
        modelled ? spelling.statement(*library_call) : spelling.accessed(statement).text;
    const bool writes = statement.op == Op::Store;
    const Manner manner = writes && way.open_ended
                              ? manner_of(function, modelled ? library_call : nullptr, statement)
                              : Manner::Plain;
    for (MemoryId memory : memories(at, way))
      accessors_[memory].push_back({statement.position, name, text, writes, manner});
  });
}

Table<ExtentId, Pointee> AccessRecorder::cells() const {
  Table<ExtentId, Pointee> cells(table_.extents.size());
  for (ChunkId id : shown_.ids())
    for (const Touch &touch : shown_[id] ? table_.chunks[id] : std::span<const Touch>())
      if (cells[touch.extent].name.empty()) {
        const Extent &extent = table_.extents[touch.extent];
        const Shape &shape = table_.shapes[extent.shape];
        const Object &object = program_.objects[extent.object];
        cells[touch.extent] = {names_.cell({{extent.object, shape.offsets}, shape.size}),
                               object.kind, object.position};
      }
  return cells;
}

void AccessRecorder::write(StoreWriter &writer) {
  for (FunctionId id : program_.functions.ids())
    if (!program_.functions[id].original && !solution_.contexts(id).empty())
      add_function(id);
  writer.put("planes", planes_met());
  writer.put("accesses", table_);
  writer.put_pages("accessors", accessors_);
  writer.put_pages("cells", cells());
}

void keep_accesses_live(const Program &program, SolverOptions &options) {
  for (FunctionId function : program.functions.ids()) {
    RegisterId marked;
    for_each_statement(program, function, [&](Point, const Statement &statement) {
      if (statement.op == Op::Dereference)
        marked = statement.operands[0].reg();
      else if (is_listed_access(statement))
        if (const RegisterId pointer = statement.operands[0].reg(); pointer && pointer != marked)
          options.keep_live.emplace_back(function, marked = pointer);
    });
  }
}

} // namespace lfcpa::cli
