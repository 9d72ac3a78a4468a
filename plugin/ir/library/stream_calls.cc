#include "ir/library/stream_calls.h"

#include "ir/library/accesses.h"
#include "ir/library/expand.h"
#include "ir/type_queries.h"

namespace lfcpa {
namespace {

/// The slots of `basic_streambuf`. A stream calls neither the destructors nor `setbuf`.
constexpr int64_t kImbue = 2;
constexpr int64_t kFirstOperation = 4;
constexpr int64_t kGetText = 8;
constexpr int64_t kPutText = 12;
constexpr int64_t kSlots = 14;
/// `seekpos` takes the most, on a 32-bit target.
constexpr size_t kNumberLanes = 5;

Operand load_word(Emitter &out, Operand pointer, int64_t index) {
  return out.load(pointer, Offsets::at(index * word(out)), word(out));
}

void call_slot(Emitter &out, const Streams &streams, Operand buffer, int64_t slot, Operand first) {
  Operands call{load_word(out, streams.load_word(out, buffer, 0), slot), buffer, first};
  call.insert(call.end(), kNumberLanes - 1, Operand::address(kNumber));
  out.add(Op::Call, call);
}

/// What the arguments of one call lead to.
struct Parts {
  Operands ioses, buffers, text;
  bool fills = false;
};

Parts parts_of(Emitter &out, const Streams &streams, const Site &site) {
  const Program &program = out.program();
  const TypeId prototype = program.objects[site.callee].type;
  Parts parts;
  if (!is_kind(program, prototype, TypeKind::Function))
    return parts;
  const auto tag = [&](TypeId type) { return type ? tag_of(program.types[type]) : ""; };
  const auto &parameters = program.types[prototype].members;
  size_t lane = tag(program.types[prototype].target) == "locale" ? 1 : 0;
  for (const Member &parameter : parameters) {
    if (lane == site.arguments.size() || size_of(program, parameter.type) > word(out))
      break;
    const Operand argument = site.arguments[lane++];
    const TypeId target = target_type(program, parameter.type);
    const std::string_view name = tag(target);
    parts.fills = parts.fills || name == "basic_istream";
    if (name == "basic_istream" || name == "basic_ostream")
      parts.ioses.push_back(streams.ios_of(out, argument));
    else if (name == "sentry" && parameters.size() == 1)
      parts.ioses.push_back(streams.ios_of(out, load_word(out, argument, 1)));
    else if (name == "basic_ios")
      parts.ioses.push_back(argument);
    else if (name == "basic_streambuf")
      parts.buffers.push_back(argument);
    else if (name == "basic_string")
      parts.text.push_back(load_word(out, argument, 0));
    else if (name == "locale" || name == "wchar_t" ||
             (size_of(program, target) == 1 && name.ends_with("char")))
      parts.text.push_back(argument);
  }
  return parts;
}

} // namespace

FunctionId StreamCalls::buffer_caller(Program &program, Runtime &runtime) {
  if (buffer_caller_)
    return buffer_caller_;
  buffer_caller_ = add_synthetic(program, "<stream buffer>");
  const Operands given = add_parameters(program, buffer_caller_, 3);
  const Operand buffer = given[0];
  const BlockId head(1), caught(2), rethrow(3), leave(4);
  Emitter out(program, buffer_caller_);
  out.end_block({head});
  for (int64_t pointer : {kGetPointer, kPutPointer}) {
    const Operand next =
        moved(out, runtime.streams().load_word(out, buffer, pointer), Offsets::every(1));
    touch(out, next, pointer == kPutPointer);
    runtime.streams().add_to_word(out, buffer, pointer, next);
  }
  out.end_block({leave});
  // A stream catches what its buffer throws, and passes it on only if it was asked to.
  out.call(runtime.runner("end_catch"));
  out.end_block({head, rethrow});
  out.add(Op::Throw);
  out.end_block();
  out.add(Op::Return);
  out.end_block();
  for (int64_t slot = kImbue; slot < kSlots; slot = std::max(slot + 1, kFirstOperation)) {
    Operand first = slot == kGetText ? given[2] : Operand::address(kNumber);
    if (slot == kImbue)
      first = given[1];
    else if (slot == kPutText)
      first = out.any_of({given[1], runtime.memory(out, "stream text")});
    call_slot(out, runtime.streams(), buffer, slot, first);
    const BlockId block = out.end_block({head});
    program.functions[buffer_caller_].blocks[block].on_throw = {caught};
    program.functions[buffer_caller_].blocks[head].successors.push_back(block);
  }
  set_predecessors(program.functions[buffer_caller_]);
  return buffer_caller_;
}

FunctionId StreamCalls::ios_caller(Program &program, Runtime &runtime) {
  if (ios_caller_)
    return ios_caller_;
  const FunctionId callee = buffer_caller(program, runtime);
  ios_caller_ = add_synthetic(program, "<stream operation>");
  const Operands given = add_parameters(program, ios_caller_, 3);
  Emitter out(program, ios_caller_);
  const auto member = [&](Operand ios, const char *name) {
    return runtime.streams().load_member(out, ios, name);
  };
  const Operand null = Operand::address(kNull);
  out.end_block({BlockId(1)});
  const RegisterId next = out.new_register();
  const Operand ios = out.compute(Op::Phi, {given[0], Operand::of(next)});
  const Operand tied = runtime.streams().ios_of(out, member(ios, "_M_tie"));
  out.assign(next, {tied});
  out.call(callee, std::array{member(tied, "_M_streambuf"), null, null});
  out.call(callee, std::array{member(given[0], "_M_streambuf"), given[1], given[2]});
  out.end_block({BlockId(1), BlockId(2)});
  out.add(Op::Return);
  out.end_block();
  set_predecessors(program.functions[ios_caller_]);
  return ios_caller_;
}

void StreamCalls::operate(Emitter &out, Runtime &runtime, const Site &site) {
  Parts parts = parts_of(out, runtime.streams(), site);
  const Operand null = Operand::address(kNull);
  // Between two buffers, one is given the other's text.
  if (!parts.buffers.empty()) {
    for (Operand ios : parts.ioses)
      parts.buffers.push_back(runtime.streams().load_member(out, ios, "_M_streambuf"));
    const Operand buffers = out.any_of(parts.buffers);
    use_buffer(out, runtime, buffers, site.nothrow);
    const Operand text = runtime.streams().load_word(out, buffers, kGetPointer);
    out.call(buffer_caller_, std::array{buffers, text, null}).nothrow = site.nothrow;
  }
  if (parts.ioses.empty())
    return;
  // The library also reads into, and writes from, memory of its own.
  parts.text.push_back(runtime.memory(out, "stream text"));
  const Operand text = out.any_of(parts.text);
  const std::array arguments{out.any_of(parts.ioses), parts.fills ? null : text,
                             parts.fills ? text : null};
  out.call(ios_caller(out.program(), runtime), arguments).nothrow = site.nothrow;
}

void StreamCalls::use_buffer(Emitter &out, Runtime &runtime, Operand buffer, bool nothrow) {
  const Operand null = Operand::address(kNull);
  out.call(buffer_caller(out.program(), runtime), std::array{buffer, null, null}).nothrow = nothrow;
}

} // namespace lfcpa
