// What the command knows of a solved program, as plain values that need neither the program nor
// the solver. They are the records of a `Store`, whether that is then saved or not:
//
//   overview                     Overview
//   file/N                       a Code for each line and function of source file N
//   sets, pieces, members        the tables of a `SetTable`, in pages
//   calls, graph                 Calls, CallGraph
//   accesses, accessors, cells   AccessTable; by memory its Accessors; by extent its name
#pragma once

#include "elf/coverage.h"
#include "expressions/lines.h"
#include "expressions/watch.h"
#include "report/callgraph.h"
#include "report/set_table.h"

namespace lfcpa::cli {

/// A message for standard error.
struct Note {
  /// `note` or `warning`.
  std::string kind;
  std::string text;
};

struct Overview {
  Table<FileId, SourceFile> files;
  Table<FileId, std::string> file_names;
  CodeLines code;
  bool closed = false;
  Coverage coverage;
  /// What reading and preparing the program had to say.
  std::vector<Note> notes;
};

/// A member of a set, with the kind and the position of its object.
struct Pointee {
  std::string name;
  ObjectKind kind = ObjectKind::Special;
  Position position;
};

using MemoryId = Id<struct MemoryTag>;

/// The answer to the watches that ask the same.
struct Finding {
  Aspect aspect = Aspect::Before;
  /// 0 for the whole line.
  uint32_t column = 0;
  std::string question;
  std::string expression;
  std::string type;
  bool reached = false;
  /// A place has the memories, and the others have the set.
  SetId set;
  std::vector<MemoryId> memories;
};

/// One line in one function of the source, however many units hold that function.
struct Code {
  Position position;
  std::string function;
  /// Those of its operations.
  std::vector<uint32_t> columns;
  std::vector<Finding> findings;
};

enum class CallStatus : uint8_t { Resolved, Unknown, NoTarget, NotReached };

struct Call {
  Position position;
  std::string function;
  /// What it goes through, as the source would spell it.
  std::string expression;
  CallStatus status = CallStatus::Resolved;
  bool approximated = false;
  /// The set of that pointer has this many locations. Its functions either fit the call's type or
  /// do not; its data is listed among the `others` only if there is little of it.
  size_t size = 0;
  SetId fitting;
  SetId misfits;
  SetId others;
  size_t data_locations = 0;
  size_t data_objects = 0;
  /// With `unknown`: the other functions of the call's type whose address has escaped.
  SetId escaped;
};

/// A cause of `unknown`, and how many indirect calls and dereferences it accounts for.
struct RankedCause {
  Position position;
  std::string text;
  std::string advice;
  size_t calls = 0;
  size_t dereferences = 0;
};

struct Calls {
  std::vector<Call> calls;
  /// The worst first.
  std::vector<RankedCause> causes;
};

using ShapeId = Id<struct ShapeTag>;
using ExtentId = Id<struct ExtentTag>;
using ChunkId = Id<struct ChunkTag>;

/// What an access can touch. Accesses in the same way through the same set share one.
struct Memory {
  std::vector<ChunkId> chunks;
  /// Its pointer can be `unknown`, or the paper's T.
  bool unknown = false;
  bool anywhere = false;
  /// One of its extents is in an object that has escaped, and in one that can also be written.
  bool escaped = false;
  bool escaped_writable = false;
  bool approximated = false;
  /// It is a variable that is only ever in registers, and meets nothing else.
  bool variable = false;
};

/// `size` bytes at each of the offsets.
struct Shape {
  Offsets offsets;
  int64_t size = 0;
};

/// Bytes of one object.
struct Extent {
  ObjectId object;
  ShapeId shape;
};

/// Bytes, and the member that they are accessed through.
struct Touch {
  ExtentId extent;
  PlaneId plane;

  bool operator==(const Touch &) const = default;
};

/// Imprecise sets give millions of touches, and each question reads them all, so they are small.
struct AccessTable {
  Table<ShapeId, Shape> shapes;
  Table<ExtentId, Extent> extents;
  /// The touches of one run of a set; see report/runs.h.
  Table<ChunkId, std::vector<Touch>> chunks;
  Table<MemoryId, Memory> memories;
};

/// How a statement comes to access a place. All but the first are listed apart.
enum class Manner : uint8_t {
  Plain,
  /// Only in that `unknown` stands for all that has escaped.
  ThroughUnknown,
  /// It frees the block.
  Freed,
  /// It is an argument of `printf` or its kin, which a `%n` in the format would write.
  Printed,
};

/// A statement that reads or writes.
struct Accessor {
  Position position;
  std::string function;
  /// `n->next`, `memcpy(to, from, 16)`.
  std::string text;
  bool writes = false;
  Manner manner = Manner::Plain;

  auto operator<=>(const Accessor &) const = default;
};

} // namespace lfcpa::cli
