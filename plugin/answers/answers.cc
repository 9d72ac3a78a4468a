#include "answers/answers.h"

#include <algorithm>
#include <set>

namespace lfcpa::cli {

void sort_by_name(std::vector<Pointee> &members) {
  std::ranges::stable_sort(members, {}, &Pointee::name);
  const auto same = [](const Pointee &a, const Pointee &b) { return a.name == b.name; };
  members.erase(std::unique(members.begin(), members.end(), same), members.end());
}

Answers::Answers(Store store)
    : store_(std::move(store)), overview_(store_.get<Overview>("overview")) {}

std::string Answers::position(Position at, bool column) const {
  if (!at.file)
    return "";
  return overview_.file_names[at.file] + ":" + std::to_string(at.line) +
         (column ? ":" + std::to_string(at.column) : "");
}

std::span<const Code> Answers::line(FileId file, uint32_t number) {
  file = overview_.code.first[file];
  const std::string name = "file/" + std::to_string(file.index);
  if (!files_.contains(file) && store_.has(name))
    files_.emplace(file, store_.get<std::vector<Code>>(name));
  const std::vector<Code> &codes = files_[file];
  const auto line_of = [](const Code &code) { return code.position.line; };
  return {std::ranges::lower_bound(codes, number, {}, line_of),
          std::ranges::upper_bound(codes, number, {}, line_of)};
}

std::vector<Found> Answers::find(FileId file, uint32_t number, uint32_t column, Aspect aspect,
                                 const std::string &question) {
  // What is read or assigned has the column of that operation; the rest can be asked at any.
  const bool anywhere = aspect == Aspect::Before || aspect == Aspect::Place;
  std::vector<Found> found;
  std::vector<uint32_t> columns;
  for (const Code &code : line(file, number)) {
    if (anywhere)
      columns.insert(columns.end(), code.columns.begin(), code.columns.end());
    for (const Finding &finding : code.findings) {
      if (finding.aspect != aspect || (!question.empty() && finding.question != question))
        continue;
      found.push_back({&code, &finding});
      if (!anywhere && finding.column != 0)
        columns.push_back(finding.column);
    }
  }
  column = nearest_column(columns, column);
  std::erase_if(found, [&](const Found &one) { return one.finding->column != column; });
  return found;
}

PointeeSet Answers::set(SetId id) {
  const NamedSet &set = sets_.at(store_, id.index);
  PointeeSet result{.approximated = set.approximated};
  for (PieceId piece : set.pieces)
    for (MemberId member : pieces_.at(store_, piece.index))
      result.members.push_back(members_.at(store_, member.index));
  sort_by_name(result.members);
  return result;
}

const Calls &Answers::calls() {
  if (!calls_)
    calls_ = store_.get<Calls>("calls");
  return *calls_;
}

const CallGraph &Answers::graph() {
  if (!graph_)
    graph_ = store_.get<CallGraph>("graph");
  return *graph_;
}

const AccessTable &Answers::accesses() {
  if (!accesses_)
    accesses_ = store_.get<AccessTable>("accesses");
  return *accesses_;
}

Table<ChunkId, bool> Answers::chunks_meeting(const std::vector<Touch> &place) {
  const AccessTable &table = accesses();
  Table<ObjectId, std::vector<Touch>> by_object;
  for (const Touch &touch : place) {
    const ObjectId object = table.extents[touch.extent].object;
    by_object.resize(std::max<size_t>(by_object.size(), object.index + 1));
    by_object[object].push_back(touch);
  }
  const auto planes = store_.get<Table<PlaneId, std::vector<PlaneId>>>("planes");
  const auto meets = [&](const Touch &touch) {
    const Extent &extent = table.extents[touch.extent];
    return extent.object.index < by_object.size() &&
           std::ranges::any_of(by_object[extent.object], [&](const Touch &own) {
             const Shape &a = table.shapes[extent.shape];
             const Shape &b = table.shapes[table.extents[own.extent].shape];
             return std::ranges::binary_search(planes[own.plane], touch.plane) &&
                    overlaps(a.offsets, a.size, b.offsets, b.size);
           });
  };
  Table<ChunkId, bool> chunks;
  for (const std::vector<Touch> &chunk : table.chunks)
    chunks.push_back(std::ranges::any_of(chunk, meets));
  return chunks;
}

Accessors Answers::accessors(const std::vector<MemoryId> &place, bool writes) {
  const AccessTable &table = accesses();
  Accessors result;
  Memory own;
  std::vector<Touch> touches;
  for (MemoryId id : place) {
    const Memory &part = table.memories[id];
    own.unknown |= part.unknown;
    own.anywhere |= part.anywhere;
    own.escaped |= writes ? part.escaped_writable : part.escaped;
    result.cells.approximated |= part.approximated;
    result.variable |= part.variable;
    for (ChunkId chunk : part.chunks)
      touches.insert(touches.end(), table.chunks[chunk].begin(), table.chunks[chunk].end());
  }
  for (const Touch &touch : touches)
    result.cells.members.push_back(cells_.at(store_, touch.extent.index));
  if (own.unknown)
    result.cells.members.push_back({"unknown"});
  sort_by_name(result.cells.members);
  result.outside = own.unknown || own.escaped;

  const Table<ChunkId, bool> meeting = chunks_meeting(touches);
  for (MemoryId id : table.memories.ids()) {
    const Memory &other = table.memories[id];
    const bool meets =
        other.variable
            ? std::ranges::count(place, id) != 0
            : own.anywhere || (other.anywhere && !touches.empty()) ||
                  std::ranges::any_of(other.chunks, [&](ChunkId chunk) { return meeting[chunk]; });
    if (!meets && !(other.unknown && result.outside) && !(other.escaped && own.unknown))
      continue;
    for (const Accessor &accessor : accessors_.at(store_, id.index)) {
      if (accessor.writes != writes)
        continue;
      const bool plain = meets && accessor.manner == Manner::Plain;
      Accessor &added = (plain ? result.statements : result.others).emplace_back(accessor);
      if (!meets)
        added.manner = Manner::ThroughUnknown;
      result.cells.approximated |= plain && other.approximated;
    }
  }
  // The lanes of a struct's copy are one statement, as is a header's line in all its units.
  std::set<std::pair<Position, std::string>> seen;
  for (std::vector<Accessor> *list : {&result.statements, &result.others}) {
    std::erase_if(*list, [&](Accessor &one) {
      one.position.file = one.position.file ? overview_.code.first[one.position.file] : FileId();
      return !one.position.file || !seen.emplace(one.position, one.function).second;
    });
    std::ranges::sort(*list, {}, [&](const Accessor &one) {
      return std::tie(one.manner, overview_.file_names[one.position.file], one);
    });
  }
  return result;
}

} // namespace lfcpa::cli
