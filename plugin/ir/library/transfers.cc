#include "ir/library/transfers.h"

#include "ir/library/accesses.h"
#include "ir/type_queries.h"

#include <algorithm>

namespace lfcpa {
namespace {

constexpr std::string_view kSent = "sent";
constexpr std::string_view kPiped = "piped";

bool has_pipe(const Runtime &runtime) {
  return runtime.linked().uses({"pipe", "pipe2", "socketpair", "mkfifo", "mkfifoat"});
}

bool has_memory_stream(const Runtime &runtime) {
  return runtime.linked().uses({"fmemopen", "open_memstream", "open_wmemstream", "fopencookie"});
}

/// Whether the type at the call shows a pointer where the bytes begin.
bool declares_pointer(const Emitter &out, const Runtime &runtime, Operand pointer) {
  const auto types = pointees(out, pointer);
  return !types.empty() && runtime.fields().holds_pointer(types.front());
}

void keep(Emitter &out, Runtime &runtime, std::string_view cell, Operand value) {
  out.store(runtime.private_cell(cell), {}, word(out), value).weak = true;
}

Operand kept(Emitter &out, Runtime &runtime, std::string_view name) {
  return out.load(runtime.private_cell(name), {}, word(out));
}

/// If `pointer` is to vectors for I/O, or to messages that have them, their bytes go either way.
bool transfer_vectors(Emitter &out, Runtime &runtime, Operand pointer, TypeId type) {
  const auto parts = parts_at(out.program(), type, 0);
  const auto starts_with = [&](std::string_view name) {
    return std::ranges::any_of(parts, [&](const Part &part) {
      const Type &start = out.program().types[part.type];
      // What follows it is at most a length.
      return start.name == name && size_of(out.program(), type) <= start.size + word(out);
    });
  };
  const auto each = [&](Operand array, int64_t size, int64_t index) {
    return out.load(array, Offsets::at(index * word(out)) + Offsets::elements(size, kEndless),
                    word(out));
  };
  Operand vectors = pointer;
  if (starts_with("struct msghdr")) {
    const int64_t size = size_of(out.program(), type);
    vectors = each(pointer, size, 2);
    touch(out, out.any_of({each(pointer, size, 0), each(pointer, size, 4)}), true);
  } else if (!starts_with("struct iovec") || size_of(out.program(), type) != 2 * word(out)) {
    return false;
  }
  const Operand buffers = each(vectors, 2 * word(out), 0);
  output(out, runtime, buffers, kEndless);
  input(out, runtime, buffers, kEndless);
  return true;
}

} // namespace

void input(Emitter &out, Runtime &runtime, Operand pointer, int64_t bytes) {
  if (bytes == 0 || !may_be_pointer(out, pointer))
    return;
  store_run(out, pointer, bytes, Operand::address(kNumber));
  // The type of a named object is as good as the type at the call.
  const bool by_object = !out.trusts_types() || !pointer.reg();
  const bool declared = declares_pointer(out, runtime, pointer);
  if (by_object || declared)
    store_run(out, pointer, bytes, Operand::address(kUnknown)).declared_pointers = by_object;
  if (declared && out.trusts_types()) {
    // A child's output is not on the parent's path.
    if (runtime.linked().uses({"fork"}))
      runtime.share(out, runtime.private_cell(kSent));
    store_run(out, pointer, bytes, kept(out, runtime, kSent)).declared_pointers = by_object;
  }
  if (has_pipe(runtime))
    spread(out, pointer, bytes, kept(out, runtime, kPiped));
}

void output(Emitter &out, Runtime &runtime, Operand pointer, int64_t bytes) {
  if (bytes == 0 || !may_be_pointer(out, pointer))
    return;
  touch(out, pointer, false);
  const Operand declared = load_run(out, pointer, bytes);
  out.last().declared_pointers = true;
  const Operand all = contents(out, pointer, bytes);
  if (!out.trusts_types() || has_memory_stream(runtime))
    out.add(Op::Escape, {declared, all});
  else if (declares_pointer(out, runtime, pointer) && !out.program().closed)
    out.add(Op::Escape, {all});
  else
    keep(out, runtime, kSent, all);
  // Through a pointer with many targets, `all` is too much to give to every buffer.
  if (has_pipe(runtime))
    keep(out, runtime, kPiped,
         !pointer.reg() || declares_pointer(out, runtime, pointer) ? all : declared);
}

void fill_in(Emitter &out, Runtime &runtime, Operand pointer, Operand address, bool outermost) {
  if (!may_be_pointer(out, pointer))
    return;
  const auto types = pointees(out, pointer);
  TypeId type;
  int64_t bytes = outermost ? kEndless : word(out);
  if (!types.empty()) {
    type = outermost ? types.front() : types.back();
    bytes = size_of(out.program(), type);
  }
  if (bytes == 1)
    return touch(out, pointer, true);
  const auto fields = out.trusts_types() ? runtime.fields().of(type) : std::vector<Field>();
  for (const Field &field : fields)
    out.store(pointer, field.at, field.size, field.pointer ? address : Operand::address(kNumber))
        .weak = true;
  if (fields.empty()) {
    store_run(out, pointer, bytes, Operand::address(kNumber));
    store_run(out, pointer, bytes, address).declared_pointers = true;
  }
}

void give_to_kernel(Emitter &out, Runtime &runtime, Operand argument) {
  if (!may_be_pointer(out, argument))
    return;
  touch(out, argument, false);
  touch(out, argument, true);
  const auto types = pointees(out, argument);
  const TypeId type = types.empty() ? TypeId() : types.front();
  const int64_t element = size_of(out.program(), element_type(out.program(), type));
  if (out.trusts_types() &&
      transfer_vectors(out, runtime, argument, element_type(out.program(), type)))
    return;
  if (!out.trusts_types() || element >= kEndless || runtime.fields().holds_pointer(type)) {
    out.add(Op::Escape, {argument});
  } else if (element >= word(out)) {
    // The kernel's structs keep addresses in 64-bit integers.
    const int64_t bytes = size_of(out.program(), type);
    out.add(Op::Escape, {contents(out, argument, bytes)});
    store_run(out, argument, bytes, Operand::address(kNumber));
  }
}

void use_stream(Emitter &out, Runtime &runtime, const Operands &data) {
  // Without a buffer, or past its size, the callbacks get the caller's own bytes.
  if (runtime.linked().uses({"fopencookie"}) && !data.empty())
    out.add(Op::Escape, data);
  // The stream's memory has escaped.
  if (has_memory_stream(runtime))
    out.add(Op::Yield);
}

} // namespace lfcpa
