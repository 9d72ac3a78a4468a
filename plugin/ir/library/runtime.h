// The library's own state and control flow, as objects and synthetic functions.
//
// A model is straight-line code. Where it needs a loop, a branch or to leave, it calls a function
// made here; where it needs to remember something, it uses a cell made here.
#pragma once

#include "ir/emit.h"
#include "ir/library/exceptions.h"
#include "ir/library/memory.h"
#include "ir/library/stream_calls.h"
#include "ir/library/streams.h"

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace lfcpa {

class Runtime {
public:
  explicit Runtime(Program &program);

  const Program &program() const { return program_; }
  const Linked &linked() const { return linked_; }
  const Fields &fields() const { return fields_; }
  const CxxClasses &classes() const { return classes_; }
  const Streams &streams() const { return streams_; }
  StreamCalls &stream_calls() { return stream_calls_; }
  const Exceptions &exceptions() const { return exceptions_; }

  /// The address of a word of library state, which holds nothing until a model stores there; or of
  /// the library's variable of that name, such as `environ`.
  Operand cell(std::string_view name);
  /// The same, for state that no other library of a whole program has a way to.
  Operand private_cell(std::string_view name);

  /// A pointer to the library's memory of that name; `unknown` where types are not trusted.
  Operand memory(Emitter &out, std::string_view name);

  /// Emits code after which another process can use the memory, and all that it leads to.
  void share(Emitter &out, Operand pointer);

  /// Notes that a model calls outside code.
  void call_outside() { calls_outside_ = true; }
  bool calls_outside() const { return calls_outside_; }

  /// A function that ends in `Throw` or `Jump`, or for `Nop` one that never finishes.
  FunctionId leave_by(Op op);
  /// A function that returns, or adds `unknown` to a cell and throws.
  FunctionId may_throw(std::string_view exceptions);
  /// A function that returns, or throws a standard exception: of that class, or any if it is null.
  FunctionId may_throw_standard(const LibraryClass *thrown);

  /// A function of `arity` parameters that calls the first with the others, any number of times.
  FunctionId repeater(const std::string &name, Position position, size_t arity);
  /// A function of `arity` parameters that calls the first with the others, and adds the result to
  /// the cell `thread_result`.
  FunctionId thread(const std::string &name, Position position, size_t arity);
  /// A function that returns its argument and all that it leads to through the given words.
  /// `type` is what they are words of, if that is known.
  FunctionId walker(const std::string &name, Position position, const std::vector<int64_t> &words,
                    TypeId type);

  /// Emits code that puts a call on a queue. Each site has its own cells, so that one site's
  /// function never meets another's arguments.
  void defer(Emitter &out, std::string_view queue, const Operands &call);
  /// A function that makes the calls on a queue, any number of times and in any order.
  FunctionId runner(std::string_view queue);
  bool has_deferred(std::string_view queue) const;

  /// The function that `exit` calls, to which `build_start` gives a body if `can_exit`.
  FunctionId exiting();
  bool can_exit() const { return static_cast<bool>(exiting_); }

  /// Builds the runners, and decides what of the library's state outside code can reach.
  void finish();

private:
  struct Deferred {
    ObjectId cells;
    size_t count;
  };
  struct Queue {
    FunctionId runner;
    std::vector<Deferred> calls;
  };

  ObjectId add_cells(std::string name, size_t count);
  FunctionId add_thrower(const std::function<void(Emitter &)> &raise);
  Queue &queue_named(std::string_view name);
  void build_runner(const Queue &queue);

  Program &program_;
  Linked linked_;
  Fields fields_;
  LibraryMemory memory_;
  CxxClasses classes_;
  Streams streams_;
  StreamCalls stream_calls_;
  Exceptions exceptions_;
  bool calls_outside_ = false;
  std::set<ObjectId> public_cells_;
  std::map<std::string, ObjectId, std::less<>> cells_;
  std::map<std::string, Queue, std::less<>> queues_;
  std::map<Op, FunctionId> exits_;
  std::map<std::string, FunctionId, std::less<>> throwers_;
  std::map<const LibraryClass *, FunctionId> standard_throwers_;
  FunctionId exiting_;
  FunctionId other_process_;
};

} // namespace lfcpa
