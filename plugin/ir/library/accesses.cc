#include "ir/library/accesses.h"

#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// A walk by bytes is what the memory model confines to the array that it begins in.
Operand start_of_run(Emitter &out, Operand pointer, int64_t bytes) {
  const auto types = pointees(out, pointer);
  const bool of_bytes = types.empty() || size_of(out.program(), types.back()) < word(out);
  return bytes >= kEndless && of_bytes ? moved(out, pointer, Offsets::every(1)) : pointer;
}

} // namespace

std::vector<TypeId> pointees(const Emitter &out, Operand pointer) {
  return pointee_types(out.program(), out.function(), pointer);
}

bool may_be_pointer(const Emitter &out, Operand operand) {
  if (!operand.reg())
    return !is_plain(operand);
  const Program &program = out.program();
  const TypeId type = program.functions[out.function()].registers[operand.reg()].type;
  return !is_kind(program, type, TypeKind::Float) &&
         !(is_kind(program, type, TypeKind::Integer) && size_of(program, type) < word(out));
}

Statement &store_run(Emitter &out, Operand pointer, int64_t bytes, Operand value) {
  const bool endless = bytes >= kEndless;
  Statement &store =
      endless ? out.store(pointer, Offsets::elements(word(out), kEndless), word(out), value)
              : out.store(pointer, {}, bytes, value);
  store.bytewise = endless;
  store.weak = true;
  return store;
}

Operand moved(Emitter &out, Operand pointer, const Offsets &by) {
  return is_plain(pointer) ? pointer : out.offset(pointer, {.by = by});
}

void touch(Emitter &out, Operand pointer, bool writes) {
  if (!may_be_pointer(out, pointer) ||
      (writes && pointer.object() && out.program().objects[pointer.object()].read_only))
    return;
  if (writes)
    out.store(pointer, {}, 1, {}).operands.pop_back();
  else
    out.load(pointer, {}, 1);
  out.last().weak = writes;
}

Operand load_run(Emitter &out, Operand pointer, int64_t bytes) {
  const bool endless = bytes >= kEndless;
  const int64_t words = endless ? kEndless : (bytes + word(out) - 1) / word(out);
  const Operand loaded = out.load(pointer, Offsets::elements(word(out), words),
                                  std::clamp<int64_t>(bytes, 1, word(out)));
  out.last().bytewise = endless;
  return loaded;
}

void spread(Emitter &out, Operand pointer, int64_t bytes, Operand value) {
  if (bytes > 0 && may_be_pointer(out, pointer))
    store_run(out, start_of_run(out, pointer, bytes), bytes, value);
}

Operand contents(Emitter &out, Operand pointer, int64_t bytes) {
  return load_run(out, start_of_run(out, pointer, bytes), bytes);
}

void fill(Emitter &out, Operand pointer, Operand byte, int64_t bytes) {
  if (bytes == 0)
    return;
  if (byte.reg())
    byte = out.any_of({byte, Operand::address(kNull)});
  else if (byte.kind == Operand::Kind::Integer)
    byte = Operand::integer(byte.value & 0xff);
  store_run(out, pointer, bytes, byte).weak = bytes >= kEndless;
}

Statement &copy(Emitter &out, Operand to, Operand from, int64_t bytes) {
  Statement &statement = out.add(Op::Copy, {to, from});
  statement.size = bytes;
  return statement;
}

void permute(Emitter &out, Operand base, int64_t bytes) {
  const int64_t size = bytes > 0 && bytes < kEndless ? bytes : word(out);
  const Operand element = moved(out, base, Offsets::elements(size, kEndless));
  copy(out, element, element, size).weak = true;
}

Operand listed_arguments(Emitter &out, const Operands &arguments) {
  // A `va_list` holds the arguments in its first word, and is passed by address or by value.
  Operands all;
  for (Operand argument : arguments) {
    const auto types = pointees(out, argument);
    const bool by_address = std::ranges::any_of(types, [&](TypeId type) {
      return out.program().types[type].name.find("va_list") != std::string::npos;
    });
    if (!by_address)
      all.push_back(argument);
    if (by_address || types.empty())
      all.push_back(out.load(argument, {}, word(out)));
  }
  return out.any_of(all);
}

Operand functions_among(Emitter &out, const Operands &arguments) {
  Operands all;
  for (Operand argument : arguments)
    for (TypeId type : pointees(out, argument))
      if (is_kind(out.program(), type, TypeKind::Function))
        all.push_back(argument);
  return out.any_of(all);
}

} // namespace lfcpa
