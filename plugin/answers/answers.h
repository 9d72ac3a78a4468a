// Reads the records of a solved program, each when it is first needed.
#pragma once

#include "answers/records.h"
#include "saved/store.h"

namespace lfcpa::cli {

struct PointeeSet {
  /// In the order of their names, each name once.
  std::vector<Pointee> members;
  bool approximated = false;
};

/// Puts `members` in that form.
void sort_by_name(std::vector<Pointee> &members);

struct Found {
  const Code *code;
  const Finding *finding;
};

/// Who can write, or read, a place.
struct Accessors {
  PointeeSet cells;
  /// One for each position, in the order of the source.
  std::vector<Accessor> statements;
  /// The further ones, whose manner is not plain; by manner, and then in that order.
  std::vector<Accessor> others;
  /// Outside code can do so too.
  bool outside = false;
  /// The place is a variable that is only ever in registers.
  bool variable = false;
};

/// Each method can throw `Damaged`. What it returns by reference stays valid.
class Answers {
public:
  explicit Answers(Store store);

  const Overview &overview() const { return overview_; }
  /// `t.c:12`, or `t.c:12:7` with `column`; empty for no position.
  std::string position(Position at, bool column = false) const;

  /// What each function has on a line.
  std::span<const Code> line(FileId file, uint32_t number);
  /// The findings of one aspect at the column nearest to `column`, which is 0 for the whole line.
  /// Unless `question` is empty, only those that answer it.
  std::vector<Found> find(FileId file, uint32_t number, uint32_t column, Aspect aspect,
                          const std::string &question);
  PointeeSet set(SetId id);
  Accessors accessors(const std::vector<MemoryId> &place, bool writes);

  const Calls &calls();
  const CallGraph &graph();
  /// By node of the graph: the main file of its unit.
  std::vector<std::string> units() { return store_.get<std::vector<std::string>>("units"); }

private:
  const AccessTable &accesses();
  Table<ChunkId, bool> chunks_meeting(const std::vector<Touch> &place);

  Store store_;
  Overview overview_;
  std::map<FileId, std::vector<Code>> files_;
  Pages<NamedSet> sets_{"sets"};
  Pages<std::vector<MemberId>> pieces_{"pieces"};
  Pages<Pointee> members_{"members"};
  Pages<Pointee> cells_{"cells"};
  Pages<std::vector<Accessor>> accessors_{"accessors"};
  std::optional<Calls> calls_;
  std::optional<CallGraph> graph_;
  std::optional<AccessTable> accesses_;
};

} // namespace lfcpa::cli
