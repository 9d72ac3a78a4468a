// The pointer IR: what a program does to addresses, with nothing of GCC in it.
//
// Values live in registers, which are in SSA form and at most one pointer wide; a wider value
// is a list of such lanes. Everything else is memory: objects, addressed by byte offsets.
// Integers are values like any other, because they can carry pointers. `p->next = &a` becomes
//
//   Dereference p, step +8, size 8, writes     the source-level access; a use of p
//   Store       p, &a, step +8, size 8
//
// A front end builds one `Program` per unit. `link` joins units, and `prepare` lowers the result
// to what the solver takes.
#pragma once

#include "ir/id.h"
#include "ir/offsets.h"

// GCC 12 sees a read past the inline buffer, which cannot happen, wherever a small_vector moves.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

#include <bitset>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace lfcpa {

struct Position {
  FileId file;
  uint32_t line = 0;
  uint32_t column = 0;
  auto operator<=>(const Position &) const = default;
};

struct SourceFile {
  /// As the compiler was given it.
  std::string path;
  /// The compiler's working directory, for a relative `path`. May be empty.
  std::string directory;
  /// Of its bytes when it was compiled with `embed`; 0 if that is not known.
  uint32_t checksum = 0;
};

/// The checksum of no text: units were compiled from different versions of the file.
constexpr uint32_t kMixedChecksum = 1;

enum class TypeKind : uint8_t { Void, Integer, Float, Pointer, Array, Struct, Union, Function };

struct Member {
  /// Empty for an anonymous struct or union, and for a base class.
  std::string name;
  /// In bytes. Bit-fields are left out.
  int64_t offset = 0;
  TypeId type;
};

/// Enough of a source type to name an offset. Qualifiers and typedefs are stripped.
struct Type {
  TypeKind kind = TypeKind::Void;
  /// `int`, `struct node`; empty for pointers, arrays, functions and anonymous types.
  std::string name;
  /// In bytes; `kEndless` if incomplete or variable.
  int64_t size = kEndless;
  /// What a pointer points to, an array's element, or a function's result.
  TypeId target;
  /// Sorted by offset. For a function, its parameters, all at offset 0.
  std::vector<Member> members;
};

enum class ObjectKind : uint8_t { Special, Global, Local, Heap, String, Function };
enum class Linkage : uint8_t { Internal, External, Weak, Common, Comdat };
/// What a function's declaration promises: `Pure` writes no memory, and `Const` reads none either.
enum class Purity : uint8_t { Unknown, Pure, Const };

/// Every program starts with these objects, which have no cells.
constexpr ObjectId kNull{0};
/// The paper's `?`.
constexpr ObjectId kUninitialized{1};
/// Memory outside the analysed code, or any object that has escaped to there.
constexpr ObjectId kUnknown{2};
/// An integer that no pointer went into. It prints as `unknown`, but is no object's address.
constexpr ObjectId kNumber{3};
/// The paper's T, the set of all pointees. Only `model=paper` makes it.
constexpr ObjectId kAnywhere{4};
/// A mark within the solver's sets, never in an answer: a fallback went into the set.
constexpr ObjectId kApproximated{5};
constexpr uint32_t kSpecialObjects = 6;

/// The offsets in vtables, in pointers to members and in constant tables are *recorded* numbers:
/// such a `value` is `kNumber` at the offset `kRecordedZero + value`. At offset 0, `kNumber` is any
/// number.
constexpr int64_t kRecordedZero = int64_t{1} << 32;
constexpr bool can_record(int64_t value) { return value > INT32_MIN && value < INT32_MAX; }

/// `size` bytes at `offset` start out pointing to `target` + `target_offsets`.
struct Initializer {
  int64_t offset = 0;
  int64_t size = 0;
  ObjectId target;
  Offsets target_offsets;
};

struct Object {
  ObjectKind kind = ObjectKind::Global;
  /// The source name, demangled, without the function of a local. Empty for heap and strings.
  std::string name;
  /// The linker's name; empty if it has none.
  std::string symbol;
  /// The declaration, literal or allocating call.
  Position position;
  /// May be none. A heap object can be one of these or an array of them.
  TypeId type;
  int64_t size = kEndless;
  int64_t alignment = 1;
  /// The function that declares a local or a static local; the body of a function object.
  FunctionId function;
  /// Set on an alias, until `link` or `prepare` has replaced its uses.
  ObjectId alias_of;
  Linkage linkage = Linkage::Internal;
  Purity purity = Purity::Unknown;
  /// False where only a declaration was seen: the object belongs to the outside world.
  bool defined = true;
  /// Outside code can name it.
  bool exported = false;
  /// Outside code may supply another definition, as for a weak symbol in an open unit.
  bool replaceable = false;
  bool read_only = false;
  /// Stands for many objects even within one activation: `alloca`, a variable-length array,
  /// a thread-local. Heap objects always do.
  bool many = false;
  /// Made by the compiler or by a library model, not declared in the source.
  bool artificial = false;
  /// Set by `prepare` where types are trusted: it holds one `type`, and that is no guess.
  bool firm = false;
  /// Set by `prepare` on a heap object: its statement makes one block each time, and not several.
  bool one_block = false;
  /// Set by `prepare` where one call makes several heap objects: which this is, from 0.
  uint32_t ordinal = 0;
  /// Set by `prepare` on a heap object: the words that are written before any other code can come
  /// by the block's address, and so never show `fill`.
  std::bitset<128> written_first;
  /// What the bytes that no initializer covers start as: `kNull`, `kUninitialized`, `kNumber` or
  /// `kUnknown`. None where a library model stores before anything reads.
  ObjectId fill = kUninitialized;
  /// Sorted by offset; they may overlap. Nonzero integers narrower than a pointer need no entry.
  std::vector<Initializer> initializers;
};

struct Operand {
  enum class Kind : uint8_t { Register, Address, Integer };
  Kind kind = Kind::Address;
  uint32_t index = kNumber.index;
  /// The offset of an address, or the integer. As a set, 0 is `kNull` and others are `kNumber`.
  int64_t value = 0;

  static Operand of(RegisterId id) { return {Kind::Register, id.index, 0}; }
  static Operand address(ObjectId id, int64_t offset = 0) {
    return {Kind::Address, id.index, offset};
  }
  static Operand integer(int64_t value) { return {Kind::Integer, 0, value}; }
  static Operand recorded(int64_t value) {
    return address(kNumber, can_record(value) ? kRecordedZero + value : 0);
  }
  /// None unless the operand is of that kind.
  RegisterId reg() const { return kind == Kind::Register ? RegisterId(index) : RegisterId(); }
  ObjectId object() const { return kind == Kind::Address ? ObjectId(index) : ObjectId(); }
  auto operator<=>(const Operand &) const = default;
};

/// The way from a pointer to an address: members, indices and pointer arithmetic.
struct Step {
  Offsets by;
  /// The part of `by.first` that is pointer arithmetic, which `model=paper` treats apart.
  /// A `Whole` spread is arithmetic too.
  int64_t arithmetic = 0;
  auto operator<=>(const Step &) const = default;
};

/// `a` and `b` are operands 0 and 1, `r` is result 0.
enum class Op : uint8_t {
  Nop,
  /// r = any one of the operands.
  Assign,
  /// r = the operand of the edge taken, in the order of `Block::predecessors`. Comes first.
  Phi,
  /// r = a + step. Further operands are the ends of pointer differences that went into the amount,
  /// as in `p += new - old`: if a can be in the object of one, r can be anywhere in the others.
  Offset,
  /// r = a & b, r = a | b, for an integer b: tagging, untagging and aligning.
  And,
  Or,
  /// r = other integer arithmetic: anywhere in the objects that the operands point into, and a
  /// plain number if they all can be one.
  Mix,
  /// r = the integer a as a pointer: a plain number becomes `kUnknown`.
  Cast,
  /// r = a, the address of the heap object that this statement makes.
  Allocate,
  /// r = the `size` bytes at a + step.
  Load,
  /// Each pointer-sized lane of the `size` bytes at a + step gets b. With no b, it only kills.
  /// Unless `weak`, control does not pass where a has no target but `?` or null.
  Store,
  /// Copies `size` bytes (`kEndless` if not known) from b to a, which hold `type`s if that is set.
  /// `prepare` replaces it by loads and stores.
  Copy,
  /// Marks one source-level access of `size` bytes at a + step. A use of a, and nothing else.
  Dereference,
  /// results = a(the other operands), lane by lane. `type` is the function type called through.
  /// Calling `kUnknown` or an undefined function hands control to the outside world.
  Call,
  /// Starts a(the other operands) as a thread or signal handler, to run at any time.
  Spawn,
  /// The outside world gets the operands.
  Escape,
  /// The outside world runs, or what its other threads did becomes visible.
  Yield,
  /// Keeps the operands live.
  Use,
  /// Compares two pointers, and uses them. The block's first successor is taken if they are equal,
  /// and its second if not.
  Test,
  /// The probes: uses of a, or of a and b. `type` is what a points to in the source.
  Show,
  Alias,
  /// These three end a block. `Return` gives the lanes of the result. A block that ends in none
  /// of them and has no successor never finishes.
  Return,
  /// Go to `Block::on_throw`, or leave the function if that is empty.
  Throw,
  /// `longjmp`: go to `Block::on_jump`, and also leave the function.
  Jump,
};

/// Which of the values in its bytes an access meets. `prepare` chooses it; see memory/planes.h.
enum class View : uint8_t {
  /// All of them, as under `types=ignore`.
  Untyped,
  /// Those that were stored through the same member, or through one that may alias it.
  Typed,
  /// One end of a copy: all of them, and each stays with the member that it was stored through.
  Moved,
  /// As `Moved`, for characters: what comes from outside memory this way is no address.
  Text,
};

struct Statement {
  Op op = Op::Nop;
  View view = View::Untyped;
  /// Store, Copy: may not happen, so it never kills and never stops control.
  bool weak : 1 = false;
  /// Load, Store: part of a run of bytes of unknown length, confined like a narrow access
  /// (see `Spread::Loose`).
  bool bytewise : 1 = false;
  /// Load, Store: applies only where the object's type has a pointer among the bytes accessed.
  bool declared_pointers : 1 = false;
  /// Offset: b is the amount. Where that is a recorded number, it takes the place of the step.
  bool by_operand : 1 = false;
  /// Dereference: it is a store.
  bool writes : 1 = false;
  /// Call: no exception comes out of it.
  bool nothrow : 1 = false;
  /// Call: the callee is declared to return fresh memory (GCC's `malloc` attribute).
  bool allocates : 1 = false;
  Position position;
  /// The front end's number for the statement that this came from, within its function; 0 for
  /// none. Whatever `prepare` makes of a statement keeps its origin and position.
  uint32_t origin = 0;
  TypeId type;
  /// Load, Store, Dereference, and an Offset for `&p->f`: the access path. `step` leads to a member
  /// of this type, which starts at a + `step.arithmetic`. It is `void` for an access that may alias
  /// anything, and none where the path is not known.
  TypeId within;
  /// Set by `prepare` where the code shows a pun: the type that the source says a points to, or
  /// for the store of a copy, the type that is copied from.
  TypeId punned;
  /// Load, set by `prepare`: it can come before a word of `Object::written_first` is written, and
  /// find this.
  ObjectId first_value;
  /// Store, set by `prepare`: a constructor of this class sets a vtable that nothing looks at
  /// before a derived class replaces it.
  TypeId unless_base;
  /// Call: the copies that stand in for allocation wrappers and makers at this site.
  RedirectId redirects;
  int64_t size = 0;
  Step step;
  boost::container::small_vector<RegisterId, 2> results;
  boost::container::small_vector<Operand, 2> operands;
};

struct Block {
  std::vector<Statement> statements;
  std::vector<BlockId> successors;
  /// Where an exception, and a `longjmp`, from any statement of this block can land.
  std::vector<BlockId> on_throw;
  std::vector<BlockId> on_jump;
  /// Each block that lists this one in any of the three lists above, once.
  std::vector<BlockId> predecessors;
};

/// A parameter or local of the source: either an object, or the registers that name it.
struct Variable {
  std::string name;
  TypeId type;
  Position position;
  /// The last line of its scope; 0 for the whole function.
  uint32_t last_line = 0;
  ObjectId object;
};

/// A register that nothing defines holds `?`.
struct Register {
  /// For the result of a call or an allocation, the type of the pointer that receives it.
  TypeId type;
  /// The source variable of which this is a version, if any.
  VariableId variable;
};

/// What a function's unit says about C's aliasing rules.
enum class Aliasing : uint8_t {
  /// Its accesses have no paths: it was embedded in format 1, or `prepare` made it.
  Unrecorded,
  /// It was built with an explicit `-fno-strict-aliasing`.
  Waived,
  Strict,
};

struct Function {
  ObjectId object;
  Position end;
  /// Lane by lane. One that a call does not supply holds `kUnknown`.
  std::vector<RegisterId> parameters;
  /// In a variadic function, receives every lane beyond the parameters.
  RegisterId variadic;
  Table<RegisterId, Register> registers;
  Table<VariableId, Variable> variables;
  /// Block 0 is the entry, and has no predecessor.
  Table<BlockId, Block> blocks;
  /// Priorities, lowest first; negative if it is not one.
  int32_t constructor = -1;
  int32_t destructor = -1;
  /// Set on a per-call copy of a function that allocates. A copy has the blocks, statements and
  /// registers of its original, at the same indices, and its answers count as the original's.
  FunctionId original;
  /// Made by `prepare`, with no counterpart in the source.
  bool synthetic = false;
  Aliasing aliasing = Aliasing::Unrecorded;
  /// Set by `prepare`: the rules of `types=trust` apply to its statements.
  bool trusts_types = false;
};

/// A call that reaches `from` runs `to` instead.
struct Redirect {
  FunctionId from;
  FunctionId to;
};

struct Program {
  Program();

  int64_t pointer_size = 8;
  /// Under `-fno-delete-null-pointer-checks`: an access through null is one through `kUnknown`.
  bool null_is_valid = false;
  /// Whether this is a whole program, in which only `exported` symbols are visible outside.
  bool closed = false;
  /// Set by `prepare`: some function trusts types.
  bool trusts_types = false;
  /// Set by `prepare` if there is a `main`: runs once, and calls constructors, then `main`.
  FunctionId start;
  Table<FileId, SourceFile> files;
  Table<TypeId, Type> types;
  Table<ObjectId, Object> objects;
  Table<FunctionId, Function> functions;
  Table<RedirectId, std::vector<Redirect>> redirects;
};

/// Just before a statement; `index` may also be the end of the block.
struct Point {
  FunctionId function;
  BlockId block;
  uint32_t index = 0;
  auto operator<=>(const Point &) const = default;
};

inline const Statement &statement_at(const Program &program, Point point) {
  return program.functions[point.function].blocks[point.block].statements[point.index];
}

/// The operands whose values a statement passes on: all but those about an `Offset`'s amount.
inline std::span<const Operand> sources_of(const Statement &statement) {
  return {statement.operands.data(), statement.op == Op::Offset ? 1 : statement.operands.size()};
}

/// Calls `visit(Point, const Statement &)` for each statement of a function, in block order.
template <class Visit>
void for_each_statement(const Program &program, FunctionId function, Visit visit) {
  const auto &blocks = program.functions[function].blocks;
  for (BlockId block : blocks.ids())
    for (uint32_t index = 0; index < blocks[block].statements.size(); ++index)
      visit(Point{function, block, index}, blocks[block].statements[index]);
}

/// The body that `call` runs when its callee is `target`; none if that has no body.
FunctionId body_called(const Program &program, const Statement &call, ObjectId target);

/// The body that a statement of the program's own is sure to run, if it is a call.
FunctionId only_callee(const Program &program, const Statement &call);

/// What a call passes for a value of its callee, if that is a parameter.
std::optional<Operand> argument_for(const Function &callee, const Operand &value,
                                    const Statement &call);

/// Fills each block's `predecessors` from the edges, in block order. Call it before adding φs.
void set_predecessors(Function &function);

} // namespace lfcpa
