// Records which memory each statement can read or write, for `lfcpa writers` and `lfcpa readers`.
//
// The solver follows whole words. Here an access keeps its own bytes, so that two `int` members in
// one word are told apart.
#pragma once

#include "answers/records.h"
#include "reasons/touches.h"
#include "saved/store.h"

namespace lfcpa::cli {

class AccessRecorder {
public:
  AccessRecorder(const Solution &solution, const Names &names);

  /// What a watch of `Aspect::Place` designates; `at` is its statement.
  std::vector<MemoryId> place(const Watch &watch, Point at);
  /// Adds every access of the program, and writes the records.
  void write(StoreWriter &writer);

private:
  /// How an access gets from its pointer to its bytes.
  struct Way {
    Access access;
    /// A library function's access to data, such as a text, whose length its model does not give.
    bool open_ended = false;
    auto operator<=>(const Way &) const = default;
  };

  /// Several where the per-call copies of an allocation wrapper each have their own local.
  std::vector<MemoryId> memories(Point at, const Way &way);
  MemoryId named(Operand address, const Way &way);
  MemoryId through(const Pointees &pointer, const Way &way);
  MemoryId add_runs(Memory memory, const std::vector<RunId> &runs, const Way &way);
  size_t number_of(const Way &way);
  ChunkId chunk(RunId run, const Way &way, size_t way_number);
  Touch intern(const Region &region);
  ChunkId intern(std::vector<Touch> touches);
  std::optional<Region> bytes(const Location &pointer, const Way &way);
  Way way_at(Point at);
  /// For the plane of a place, those that it meets, sorted.
  Table<PlaneId, std::vector<PlaneId>> planes_met();
  /// The names of the extents that are part of a place.
  Table<ExtentId, Pointee> cells() const;
  MemoryId variable(FunctionId function, VariableId id);
  /// Of a model's store, within `library_call`, or else in the body that the model was given.
  Manner manner_of(const Function &function, const Statement *library_call,
                   const Statement &store) const;
  void add_function(FunctionId function);
  MemoryId add(Memory memory);

  const Solution &solution_;
  const Program &program_;
  const Names &names_;
  Touches touches_;
  Runs runs_;
  AccessTable table_;
  Table<MemoryId, std::vector<Accessor>> accessors_;
  /// The chunks of places, whose extents need names.
  Table<ChunkId, bool> shown_;
  std::map<Way, size_t> ways_;
  boost::unordered_flat_map<std::pair<uint32_t, size_t>, MemoryId> memories_;
  std::map<std::pair<Operand, size_t>, MemoryId> named_;
  boost::unordered_flat_map<std::pair<RunId, size_t>, ChunkId> chunks_;
  boost::unordered_flat_map<size_t, std::vector<ChunkId>> chunks_by_hash_;
  /// By a region of no object and no plane.
  boost::unordered_flat_map<Region, ShapeId, RegionHash> shapes_;
  boost::unordered_flat_map<std::pair<ObjectId, ShapeId>, ExtentId> extents_;
  std::map<std::pair<FunctionId, VariableId>, MemoryId> variables_;
};

/// Has the pointer of every access count as used, or that of a model's could be dead.
void keep_accesses_live(const Program &program, SolverOptions &options);

} // namespace lfcpa::cli
