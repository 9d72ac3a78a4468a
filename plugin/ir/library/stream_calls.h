// How the library's streams call a buffer, in a program that has buffers of its own.
//
// `out << text` then calls the virtual functions of `out`'s buffer, and of the streams that it is
// tied to, any number of times and in any order. `xsputn` gets `text`.
#pragma once

#include "ir/emit.h"

namespace lfcpa {

class Runtime;
struct Site;

class StreamCalls {
public:
  /// Emits the calls for a function of the library's, by the types of its parameters: the buffers
  /// that its arguments lead to run, and are given the text among them.
  void operate(Emitter &out, Runtime &runtime, const Site &site);
  /// The same for one buffer, and no text.
  void use_buffer(Emitter &out, Runtime &runtime, Operand buffer, bool nothrow);

private:
  /// Both take the text that is written, and that which is filled, after their first argument.
  FunctionId buffer_caller(Program &program, Runtime &runtime);
  FunctionId ios_caller(Program &program, Runtime &runtime);

  FunctionId buffer_caller_;
  FunctionId ios_caller_;
};

} // namespace lfcpa
