// The meaning of each name in the notation. Sizes are in bytes; one that is left out, or is not a
// constant at the call, is unknown.
#include "ir/library/expand.h"

#include "ir/library/accesses.h"
#include "ir/library/cxx_abi.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace lfcpa {
namespace {

using Kind = Term::Kind;
using Terms = std::vector<Term>;

bool is_verb(const Term &term, std::string_view name) {
  return term.kind == Kind::Name && term.name == name;
}

bool sets_result(const Term &action) {
  return action.kind == Kind::Set && is_verb(action.terms[0], "result");
}

class Expander {
public:
  Expander(const Site &site, Emitter &out, Runtime &runtime)
      : site_(site), out_(out), runtime_(runtime), program_(out.program()),
        word_(program_.pointer_size) {}

  void run(const Terms &model) {
    // Unless it is `pure`, a function reads and writes `errno` or other memory of the library's.
    if (std::ranges::none_of(model, [](const Term &term) { return is_verb(term, "pure"); })) {
      touch(out_, kForeign, false);
      touch(out_, kForeign, true);
    }
    variables_["result"] = Operand::address(kNumber);
    for (const Term &action : model)
      act(action);
    for (RegisterId result : site_.results)
      out_.assign(result, {variables_["result"]});
  }

private:
  static inline const Operand kForeign = Operand::address(kUnknown);

  // Values.

  Operands arguments_of(const Term &term) const {
    const auto &all = site_.arguments;
    if (term.number < 0)
      return site_.open_ended ? all : Operands{*(all.end() + term.number)};
    const auto first = all.begin() + std::min(term.number, std::ssize(all));
    return {first, term.kind == Kind::Rest ? all.end() : first + 1};
  }

  /// The operands of which a term is any one.
  Operands choices(const Term &term) {
    if (term.kind == Kind::Argument || term.kind == Kind::Rest)
      return arguments_of(term);
    return term.kind == Kind::Either ? choices(term.terms) : Operands{value(term)};
  }

  Operands choices(std::span<const Term> terms) {
    Operands all;
    for (const Term &term : terms)
      for (Operand operand : choices(term))
        all.push_back(operand);
    return all;
  }

  /// One operand for each term, but `$n..` stands for each of those arguments in turn.
  Operands list(std::span<const Term> terms) {
    Operands all;
    for (const Term &term : terms)
      for (Operand operand : term.kind == Kind::Rest ? arguments_of(term) : Operands{value(term)})
        all.push_back(operand);
    return all;
  }

  /// The pointer and the step of `@cell`, `p[n]` or `p[*]`.
  std::pair<Operand, Offsets> place(const Term &term) {
    if (term.kind == Kind::Cell)
      return {runtime_.cell(term.name), {}};
    return {value(term.terms.at(0)),
            term.kind == Kind::AnyWord ? Offsets::every(word_) : Offsets::at(term.number * word_)};
  }

  Operand value(const Term &term) {
    switch (term.kind) {
    case Kind::Integer:
      return Operand::integer(term.number);
    case Kind::Cell:
    case Kind::Word:
    case Kind::AnyWord: {
      const auto [pointer, at] = place(term);
      return out_.load(pointer, at, word_);
    }
    case Kind::Name:
      return named_value(term);
    case Kind::Product:
      return Operand::integer(size(term));
    default:
      return out_.any_of(choices(term));
    }
  }

  int64_t size(const Term &term) {
    if (term.kind == Kind::Product) {
      const int64_t a = size(term.terms[0]);
      const int64_t b = size(term.terms[1]);
      return a >= kEndless || b >= kEndless || (b != 0 && a > kEndless / b) ? kEndless : a * b;
    }
    const Operand operand = value(term);
    const bool known = operand.kind == Operand::Kind::Integer && operand.value >= 0;
    return known ? std::min(operand.value, kEndless) : kEndless;
  }

  int64_t size(const Terms &terms, size_t index) {
    return index < terms.size() ? size(terms[index]) : kEndless;
  }

  Operand named_value(const Term &term) {
    const std::string_view name = term.name;
    const Terms &terms = term.terms;
    if (const auto found = variables_.find(name); found != variables_.end())
      return found->second;
    if (name == "null")
      return Operand::address(kNull);
    if (name == "unknown")
      return kForeign;
    if (name == "number")
      return Operand::address(kNumber);
    // new(size, alignment), zeroed(size): the heap object that the call returns.
    // buffer(size, alignment): one that it hands over in some other way.
    // filled(size): as `new`, but if it is one word, that is set before it is read.
    if (name == "new" || name == "zeroed" || name == "buffer" || name == "filled")
      return allocate(term);
    // inside(p, size): any element of that size in the array at p; by default, any byte.
    if (name == "inside") {
      const int64_t step = size(terms, 1);
      return moved(out_, value(terms.at(0)),
                   Offsets::every(step == 0 || step >= kEndless ? 1 : step));
    }
    // past(p, size): that many bytes after p.
    if (name == "past") {
      const int64_t step = size(terms, 1);
      if (step >= kEndless)
        return moved(out_, value(terms.at(0)), Offsets::every(1));
      return out_.offset(value(terms.at(0)), {Offsets::at(step), step});
    }
    // at(p[n]): the address of that word.
    if (name == "at") {
      const auto [pointer, at] = place(terms.at(0));
      return moved(out_, pointer, at);
    }
    // mix(a, ...): the result of arithmetic on them.
    if (name == "mix")
      return out_.compute(Op::Mix, {out_.any_of(choices(terms)), Operand::address(kNumber)});
    // walk(p, n, ...): p, and all that it leads to through those words.
    if (name == "walk")
      return walk(terms);
    // listed(a, ...): the arguments that a `va_list` among them stands for.
    if (name == "listed")
      return listed_arguments(out_, choices(terms));
    // functions(a, ...): those of them that are declared to point to a function.
    if (name == "functions")
      return functions_among(out_, choices(terms));
    // downcast(p, base, hint), thrown(object, type), caught: see cxx_abi.h.
    if (name == "downcast")
      return downcast(out_, value(terms.at(0)), value(terms.at(1)), value(terms.at(2)));
    if (name == "caught")
      return caught(term);
    if (name == "thrown")
      return thrown(out_, value(terms.at(0)), value(terms.at(1)).object());
    throw std::logic_error("library model: no value named " + std::string(name));
  }

  /// The type of the pointer that receives a new object.
  TypeId receiver(const Term &term) const {
    if (term.name != "buffer")
      return site_.results.empty()
                 ? TypeId()
                 : program_.functions[out_.function()].registers[site_.results.front()].type;
    if (site_.arguments.empty())
      return {};
    const auto types = pointee_types(program_, out_.function(), site_.arguments.front());
    return types.empty() ? TypeId() : types.back();
  }

  Operand allocate(const Term &term) {
    const int64_t bytes = size(term.terms, 0);
    const int64_t alignment = size(term.terms, 1);
    const TypeId pointer = receiver(term);
    const ObjectId id = add_heap(program_, out_.position(), pointer);
    Object &heap = program_.objects[id];
    heap.size = bytes > 0 ? bytes : kEndless;
    heap.fill = term.name == "zeroed" ? kNull : kUninitialized;
    if (term.name == "filled" && bytes == word_)
      heap.fill = {};
    if (alignment < kEndless && std::has_single_bit(static_cast<uint64_t>(alignment)))
      heap.alignment = std::max(heap.alignment, alignment);
    return out_.compute(Op::Allocate, {Operand::address(id)}, pointer);
  }

  Operand caught(const Term &term) {
    Operands exceptions{out_.load(runtime_.cell(kException), {}, word_)};
    if (may_catch_standard(program_, receiver(term)))
      exceptions.push_back(out_.load(runtime_.cell(kStandardException), {}, word_));
    return out_.any_of(exceptions);
  }

  Operand walk(const Terms &terms) {
    const Operands first{value(terms.at(0))};
    std::vector<int64_t> words;
    for (const Term &word : std::span(terms).subspan(1))
      words.push_back(word.number);
    const FunctionId walker = runtime_.walker(callee_name(), out_.position(), words);
    const RegisterId result = out_.new_register();
    call(walker, first).results.push_back(result);
    return Operand::of(result);
  }

  // Memory.

  void assignment(const Term &action) {
    const Term &target = action.terms[0];
    const Operand stored = value(action.terms[1]);
    if (target.kind == Kind::Name) {
      variables_[target.name] = stored;
      return;
    }
    const auto [pointer, at] = place(target);
    if (!is_null(pointer))
      out_.store(pointer, at, word_, stored).weak =
          action.kind == Kind::Add ||
          (action.kind == Kind::SetUnlessNull && !is_object_address(pointer));
  }

  bool act_on_memory(std::string_view name, const Terms &terms) {
    if (name == "read" || name == "write" || name == "update") {
      // read(p, ...), write(p, ...), update(p, ...): data that holds no address, such as text.
      for (Operand pointer : choices(terms)) {
        if (name != "write")
          touch(out_, pointer, false);
        if (name != "read")
          touch(out_, pointer, true);
      }
    } else if (name == "set" || name == "scan") {
      // set(p, ...), scan(p, ...): input into the struct, or the scalar, that each points to.
      for (Operand pointer : choices(terms))
        input_value(out_, pointer, name == "set");
    } else if (name == "input") {
      // input(p, size): numbers, or `unknown` where a pointer is declared.
      input(out_, value(terms.at(0)), size(terms, 1));
    } else if (name == "output") {
      // output(p, size): the declared pointers there escape.
      output(out_, value(terms.at(0)), size(terms, 1));
    } else if (name == "fill") {
      // fill(p, byte, size)
      const Operand pointer = value(terms.at(0));
      const Operand byte = value(terms.at(1));
      fill(out_, pointer, byte, size(terms, 2));
    } else if (name == "copy" || name == "merge") {
      // copy(to, from, size); merge is a copy that may stop short.
      const Operand to = value(terms.at(0));
      const Operand from = value(terms.at(1));
      const int64_t bytes = size(terms, 2);
      if (!is_null(from))
        copy(out_, to, from, bytes).weak = name == "merge";
    } else if (name == "permute") {
      // permute(p, size): reorders the elements of that size.
      permute(out_, value(terms.at(0)), size(terms, 1));
    } else if (name == "escape") {
      out_.add(Op::Escape, choices(terms));
    } else {
      return false;
    }
    return true;
  }

  // Control.

  std::string callee_name() const { return program_.objects[site_.callee].name; }

  Statement &call(FunctionId helper, const Operands &arguments = {}) {
    Statement &statement = out_.call(helper, {arguments.data(), arguments.size()});
    statement.nothrow = site_.nothrow;
    return statement;
  }

  /// The verbs that take a function and its arguments.
  bool act_on_callback(std::string_view name, const Terms &terms) {
    if (name != "call" && name != "repeat" && name != "spawn" && name != "thread" &&
        name != "defer")
      return false;
    Operands callback = list(std::span(terms).subspan(name == "defer" ? 1 : 0));
    if (is_plain(callback.at(0)))
      return true;
    if (name == "call") {
      // Exactly once.
      out_.add(Op::Call, callback).nothrow = site_.nothrow;
    } else if (name == "repeat") {
      // Any number of times, before the model goes on.
      call(runtime_.repeater(callee_name(), out_.position(), callback.size()), callback);
    } else if (name == "defer") {
      // defer(queue, f, ...): when some model has `run(queue)`.
      runtime_.defer(out_, terms[0].name, callback);
    } else {
      // At any time from now on. What a `thread` returns goes to `@thread_result`.
      if (name == "thread") {
        const FunctionId body = runtime_.thread(callee_name(), out_.position(), callback.size());
        callback.insert(callback.begin(), Operand::address(program_.functions[body].object));
      }
      out_.add(Op::Spawn, callback);
    }
    return true;
  }

  /// may_throw(@cell) names where the exception goes; by default it is a standard one.
  /// jump_later: from now on, any point can `longjmp`.
  bool act_on_control(std::string_view name, const Terms &terms) {
    if (name == "yield")
      out_.add(Op::Yield);
    else if (name == "run")
      call(runtime_.runner(terms.at(0).name));
    else if (name == "exit")
      call(runtime_.exiting());
    else if (name == "throw")
      call(runtime_.leave_by(Op::Throw));
    else if (name == "jump")
      call(runtime_.leave_by(Op::Jump));
    else if (name == "jump_later")
      out_.add(Op::Spawn,
               {Operand::address(program_.functions[runtime_.leave_by(Op::Jump)].object)});
    else if (name == "halt")
      call(runtime_.leave_by(Op::Nop));
    else if (name == "may_throw" && !site_.nothrow)
      call(runtime_.may_throw(terms.empty() ? kStandardException : terms[0].name));
    else
      return name == "may_throw" || name == "pure" || name == "when";
    return true;
  }

  void act(const Term &action) {
    if (action.kind != Kind::Name)
      assignment(action);
    else if (!act_on_memory(action.name, action.terms) &&
             !act_on_callback(action.name, action.terms) &&
             !act_on_control(action.name, action.terms))
      throw std::logic_error("library model: no action named " + std::string(action.name));
  }

  const Site &site_;
  Emitter &out_;
  Runtime &runtime_;
  Program &program_;
  int64_t word_;
  std::map<std::string_view, Operand> variables_;
};

/// when($n, what): that argument is the constant `null`, an `address`, or the given `int`.
bool holds(const Term &when, const Site &site) {
  const Operand argument =
      *(when.terms.at(0).number +
        (when.terms[0].number < 0 ? site.arguments.end() : site.arguments.begin()));
  const Term &what = when.terms.at(1);
  if (what.kind == Kind::Integer)
    return argument.kind == Operand::Kind::Integer &&
           static_cast<int32_t>(argument.value) == what.number;
  return what.name == "null" ? is_null(argument) : is_object_address(argument);
}

} // namespace

size_t arguments_named(const Terms &model) {
  size_t count = 0;
  for (const Term &term : model) {
    count = std::max(count, arguments_named(term.terms));
    if (term.kind == Kind::Argument)
      count =
          std::max(count, static_cast<size_t>(term.number < 0 ? -term.number : term.number + 1));
  }
  return count;
}

bool applies(const Terms &model, const Site &site, const Emitter &out) {
  if (site.arguments.size() < arguments_named(model))
    return false;
  const Program &program = out.program();
  const TypeId prototype = program.objects[site.callee].type;
  if (is_kind(program, prototype, TypeKind::Function) &&
      is_kind(program, program.types[prototype].target, TypeKind::Pointer) &&
      !site.results.empty() && std::ranges::none_of(model, sets_result))
    return site.open_ended;
  return std::ranges::all_of(
      model, [&](const Term &action) { return !is_verb(action, "when") || holds(action, site); });
}

void expand(const Terms &model, const Site &site, Emitter &out, Runtime &runtime) {
  Expander(site, out, runtime).run(model);
}

} // namespace lfcpa
