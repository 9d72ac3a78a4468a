// The terms of the notation that give a value.
#include "ir/library/accesses.h"
#include "ir/library/cxx_abi.h"
#include "ir/library/expander.h"
#include "ir/library/mangling.h"
#include "ir/library/paths.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <bit>

namespace lfcpa {
namespace {

/// The `std::error_code` that a function takes by address, which is always its last argument; else
/// null.
Operand error_argument(const Program &program, const Site &site) {
  const std::string &symbol = program.objects[site.callee].symbol;
  const size_t count = site.arguments.size() - (site.open_ended ? 1 : 0);
  const bool reports = symbol.ends_with("RSt10error_code") || symbol.ends_with("PSt10error_code") ||
                       symbol.ends_with("RKSt10error_code");
  return reports && count > 0 ? site.arguments[count - 1] : Operand::address(kNull);
}

} // namespace

Operands Expander::arguments_of(const Term &term) const {
  const auto &all = site_.arguments;
  if (term.number < 0)
    return site_.open_ended ? all : Operands{*(all.end() + term.number)};
  const auto first = all.begin() + std::min(term.number, std::ssize(all));
  return {first, term.kind == Kind::Rest ? all.end() : first + 1};
}

Operands Expander::choices(const Term &term) {
  if (term.kind == Kind::Argument || term.kind == Kind::Rest)
    return arguments_of(term);
  if (term.kind != Kind::Either)
    return {value(term)};
  Operands all = choices(term.terms);
  // Where the library's memory is `unknown`, that stands for a failure's null as well.
  if (!out_.trusts_types() && std::ranges::count(term.terms, Kind::Memory, &Term::kind) != 0)
    all.erase(std::remove(all.begin(), all.end(), Operand::address(kNull)), all.end());
  return all;
}

Operands Expander::choices(std::span<const Term> terms) {
  Operands all;
  for (const Term &term : terms)
    for (Operand operand : choices(term))
      all.push_back(operand);
  return all;
}

Operands Expander::list(std::span<const Term> terms) {
  Operands all;
  for (const Term &term : terms)
    for (Operand operand : term.kind == Kind::Rest ? arguments_of(term) : Operands{value(term)})
      all.push_back(operand);
  return all;
}

std::pair<Operand, Offsets> Expander::place(const Term &term) {
  if (term.kind == Kind::Cell)
    return {runtime_.cell(term.name), {}};
  if (term.kind == Kind::PrivateCell)
    return {runtime_.private_cell(term.name), {}};
  return {value(term.terms.at(0)),
          term.kind == Kind::AnyWord ? Offsets::every(word_) : Offsets::at(term.number * word_)};
}

Operand Expander::value(const Term &term) {
  switch (term.kind) {
  case Kind::Integer:
    return Operand::integer(term.number);
  case Kind::Cell:
  case Kind::PrivateCell:
  case Kind::Word:
  case Kind::AnyWord: {
    const auto [pointer, at] = place(term);
    const Operand loaded = out_.load(pointer, at, word_);
    if (term.kind == Kind::Word)
      set_path(program_, out_.last(), pointee_of(program_, site_, model_, term.terms[0]));
    return loaded;
  }
  case Kind::Memory:
    return runtime_.memory(out_, term.name);
  case Kind::Name:
    return named_value(term);
  case Kind::Product:
    return Operand::integer(size(term));
  default:
    return out_.any_of(choices(term));
  }
}

int64_t Expander::size(const Term &term) {
  if (term.kind == Kind::Product) {
    const int64_t a = size(term.terms[0]);
    const int64_t b = size(term.terms[1]);
    return a >= kEndless || b >= kEndless || (b != 0 && a > kEndless / b) ? kEndless : a * b;
  }
  const Operand operand = value(term);
  const bool known = operand.kind == Operand::Kind::Integer && operand.value >= 0;
  return known ? std::min(operand.value, kEndless) : kEndless;
}

int64_t Expander::size(const Terms &terms, size_t index) {
  return index < terms.size() ? size(terms[index]) : kEndless;
}

int64_t Expander::size_at(Operand pointer, const Terms &terms, size_t index) {
  if (index < terms.size())
    return size(terms[index]);
  const auto types = pointees(out_, pointer);
  const int64_t bytes = types.empty() ? kEndless : size_of(program_, types.front());
  return bytes < word_ ? kEndless : bytes;
}

Operand Expander::named_value(const Term &term) {
  const std::string_view name = term.name;
  const Terms &terms = term.terms;
  if (const auto found = variables_.find(name); found != variables_.end())
    return found->second;
  if (name == "null")
    return Operand::address(kNull);
  if (name == "unknown")
    return Operand::address(kUnknown);
  if (name == "number")
    return Operand::address(kNumber);
  if (name == "word")
    return Operand::integer(word_);
  if (name == "new" || name == "zeroed" || name == "buffer" || name == "filled" || name == "block")
    return allocate(term);
  if (name == "mix")
    return out_.compute(Op::Mix, {out_.any_of(choices(terms)), Operand::address(kNumber)});
  if (name == "call")
    return result_of(list(terms));
  if (name == "walk")
    return walk(terms);
  if (name == "listed")
    return listed_arguments(out_, choices(terms));
  if (name == "functions")
    return functions_among(out_, choices(terms));
  if (name == "caught")
    return caught(term);
  if (name == "own_vtable")
    return runtime_.classes().vtable_for(program_.objects[site_.callee].symbol);
  if (name == "ctype_facet")
    return runtime_.streams().ctype(out_, program_.objects[site_.callee].symbol.find("Iw") !=
                                              std::string::npos);
  if (name == "library_object")
    return runtime_.classes().instance(*class_tagged(terms.at(0).name));
  if (name == "error_argument")
    return error_argument(program_, site_);
  return address_value(term);
}

/// The values that start from the address in their first argument.
Operand Expander::address_value(const Term &term) {
  const std::string_view name = term.name;
  const Terms &terms = term.terms;
  if (name == "at") {
    const auto [pointer, at] = place(terms.at(0));
    return moved(out_, pointer, at);
  }
  const Operand pointer = value(terms.at(0));
  if (name == "inside") {
    const int64_t step = size(terms, 1);
    return moved(out_, pointer, Offsets::every(step == 0 || step >= kEndless ? 1 : step));
  }
  if (name == "past") {
    const int64_t step = size(terms, 1);
    return step >= kEndless ? moved(out_, pointer, Offsets::every(1))
                            : out_.offset(pointer, {Offsets::at(step), step});
  }
  if (name == "contents")
    return contents(out_, pointer, size_at(pointer, terms, 1));
  if (name == "each") {
    const int64_t step = size(terms, 1);
    return out_.load(
        pointer, Offsets::elements(step == 0 || step >= kEndless ? word_ : step, kEndless), word_);
  }
  if (name == "ios")
    return runtime_.streams().ios_of(out_, pointer);
  if (name == "ios_member")
    return runtime_.streams().member_of_ios(out_, pointer, terms.at(1).name);
  if (name == "construct")
    return runtime_.streams().construct(out_, pointer, terms.at(1).name,
                                        is_wide(program_.objects[site_.callee].symbol));
  if (name == "own_buffer")
    return runtime_.streams().own_buffer(out_, pointer, terms.at(1).name);
  const Operand second = value(terms.at(1));
  if (name == "downcast")
    return downcast(out_, pointer, second, value(terms.at(2)));
  throw BadModel(term.start, "no value is named " + std::string(name));
}

TypeId Expander::receiver(const Term &term) const {
  if (term.name == "block")
    return {};
  if (term.name != "buffer")
    return site_.results.empty()
               ? TypeId()
               : program_.functions[out_.function()].registers[site_.results.front()].type;
  if (site_.arguments.empty())
    return {};
  const auto types = pointees(out_, site_.arguments.front());
  return types.empty() ? TypeId() : types.back();
}

Operand Expander::allocate(const Term &term) {
  const int64_t bytes = size(term.terms, 0);
  const int64_t alignment = size(term.terms, 1);
  const TypeId pointer = receiver(term);
  const ObjectId id = add_heap(program_, out_.position(), pointer);
  Object &heap = program_.objects[id];
  // A program that asks how large its blocks really are can use all of that.
  const bool exact = bytes > 0 && !runtime_.linked().uses({"malloc_usable_size"});
  heap.size = exact ? bytes : kEndless;
  heap.fill = term.name == "zeroed" ? kNull : kUninitialized;
  if (term.name == "filled" && bytes == word_)
    heap.fill = {};
  if (alignment < kEndless && std::has_single_bit(static_cast<uint64_t>(alignment)))
    heap.alignment = std::max(heap.alignment, alignment);
  const Operand block = out_.compute(Op::Allocate, {Operand::address(id)}, pointer);
  if (own_.allocate.empty())
    return block;
  // The heap object stays: the library may have been linked to another allocator than this one.
  const Operand number = Operand::address(kNumber);
  return out_.any_of({block, result_of({any_function(own_.allocate), number, number})});
}

Operand Expander::caught(const Term &term) {
  return runtime_.exceptions().caught(out_, runtime_, list(term.terms), receiver(term));
}

Operand Expander::walk(const Terms &terms) {
  const Operands first{value(terms.at(0))};
  std::vector<int64_t> words;
  for (const Term &word : std::span(terms).subspan(1))
    words.push_back(word.number);
  const FunctionId walker = runtime_.walker(callee_name(), out_.position(), words,
                                            pointee_of(program_, site_, model_, terms[0]));
  const RegisterId result = out_.new_register();
  call(walker, first).results.push_back(result);
  return Operand::of(result);
}

Operand Expander::result_of(const Operands &call) {
  if (call.empty() || is_plain(call.front()))
    return Operand::address(kNull);
  const Operand result = out_.compute(Op::Call, call);
  out_.last().nothrow = site_.nothrow;
  return result;
}

} // namespace lfcpa
