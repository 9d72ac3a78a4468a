// The actions of the notation, and what every library function does besides.
#include "ir/library/accesses.h"
#include "ir/library/expander.h"
#include "ir/library/mangling.h"
#include "ir/library/paths.h"
#include "ir/library/transfers.h"

#include <algorithm>

namespace lfcpa {
namespace {

bool is_of_streams(const Actions &model) {
  return std::ranges::any_of(model, [](const Term &action) {
    return action.is("when") && action.terms[0].is("standard_streams");
  });
}

} // namespace

Expander::Expander(const Actions &model, const Site &site, Emitter &out, Runtime &runtime)
    : model_(model), site_(site), out_(out), runtime_(runtime), program_(out.program()),
      word_(program_.pointer_size) {
  if (!has("primitive"))
    own_ = runtime.linked().allocator_of(symbol_of(program_.objects[site.callee]));
}

bool Expander::has(std::string_view verb) const {
  return std::ranges::any_of(model_, [&](const Term &action) { return action.is(verb); });
}

void Expander::run() {
  const bool pure = has("pure");
  if (!pure) {
    // It reads and writes `errno` or other memory of the library's, and may allocate for itself.
    touch(out_, Operand::address(kUnknown), false);
    touch(out_, Operand::address(kUnknown), true);
    if (!own_.allocate.empty()) {
      for (const auto *functions : {&own_.allocate, &own_.release})
        for (ObjectId function : *functions)
          program_.objects[function].exported = true;
      out_.add(Op::Yield);
    }
  }
  variables_["result"] = Operand::address(kNumber);
  for (const Term &action : model_)
    act(action);
  // The C library declares all but its cancellation points not to throw.
  if (!pure && !site_.nothrow && runtime_.linked().cancels() &&
      !is_cxx(symbol_of(program_.objects[site_.callee])))
    call(runtime_.may_throw("cancellation"));
  for (size_t lane = 0; lane < site_.results.size(); ++lane) {
    const bool second = lane == 1 && variables_.contains("result_1");
    out_.assign(site_.results[lane], {variables_[second ? "result_1" : "result"]});
  }
}

void Expander::act(const Term &action) {
  if (action.kind != Kind::Name)
    assignment(action);
  else if (!act_on_data(action.name, action.terms) && !act_on_pointers(action.name, action.terms) &&
           !act_on_callback(action.name, action.terms) &&
           !act_on_control(action.name, action.terms))
    throw BadModel(action.start, "no action is named " + std::string(action.name));
}

void Expander::assignment(const Term &action) {
  const Term &target = action.terms[0];
  const Operand stored = value(action.terms[1]);
  if (target.kind == Kind::Name) {
    variables_[target.name] = stored;
    return;
  }
  const auto [pointer, at] = place(target);
  if (is_null(pointer))
    return;
  Statement &store = out_.store(pointer, at, word_, stored);
  store.weak = action.kind == Kind::Add ||
               (action.kind == Kind::SetUnlessNull && !is_object_address(pointer));
  if (target.kind == Kind::Word)
    set_path(program_, store, pointee_of(program_, site_, model_, target.terms[0]));
}

/// The verbs that treat each of their arguments alike.
bool Expander::act_on_data(std::string_view name, const Terms &terms) {
  if (name == "read" || name == "write" || name == "update") {
    for (Operand pointer : choices(terms)) {
      if (name != "write")
        touch(out_, pointer, false);
      if (name != "read")
        touch(out_, pointer, true);
    }
  } else if (name == "set" || name == "scan") {
    // Text holds no address, so what `%p` reads is a number.
    const ObjectId address = name == "scan" && out_.trusts_types() ? kNumber : kUnknown;
    for (Operand pointer : choices(terms))
      fill_in(out_, runtime_, pointer, Operand::address(address), name == "set");
  } else if (name == "kernel") {
    for (Operand argument : choices(terms))
      give_to_kernel(out_, runtime_, argument);
  } else if (name == "stream") {
    use_stream(out_, runtime_, choices(terms));
  } else if (name == "use_buffer") {
    const Operand buffer = out_.any_of(choices(terms));
    if (runtime_.streams().derives_buffer())
      runtime_.stream_calls().use_buffer(out_, runtime_, buffer, site_.nothrow);
    else
      runtime_.streams().use_buffer(out_, buffer);
  } else if (name == "escape") {
    out_.add(Op::Escape, choices(terms));
  } else if (name == "share") {
    runtime_.share(out_, out_.any_of(choices(terms)));
  } else if (name == "release") {
    const Operand block = out_.any_of(choices(terms));
    touch(out_, block, true);
    if (!own_.release.empty())
      call(runtime_.repeater(callee_name(), out_.position(), 3),
           {any_function(own_.release), block, Operand::address(kNumber)});
  } else {
    return false;
  }
  return true;
}

/// The verbs that store into the memory at their first argument, or send it away.
bool Expander::act_on_pointers(std::string_view name, const Terms &terms) {
  constexpr std::string_view verbs[] = {"input",  "output", "numbers",    "permute",
                                        "record", "spread", "fill",       "copy",
                                        "merge",  "attach", "take_state", "raise"};
  if (std::ranges::count(verbs, name) == 0)
    return false;
  const Operand pointer = value(terms.at(0));
  const bool wide = is_wide(program_.objects[site_.callee].symbol);
  if (name == "input") {
    input(out_, runtime_, pointer, size(terms, 1));
  } else if (name == "output") {
    output(out_, runtime_, pointer, size(terms, 1));
  } else if (name == "numbers") {
    spread(out_, pointer, size(terms, 1), Operand::address(kNumber));
  } else if (name == "permute") {
    permute(out_, pointer, size(terms, 1));
  } else if (const Operand second = value(terms.at(1)); name == "record") {
    fill_in(out_, runtime_, pointer, second, true);
  } else if (name == "attach") {
    runtime_.streams().attach(out_, pointer, second, wide);
  } else if (name == "take_state") {
    runtime_.streams().take_state(out_, pointer, second, wide);
  } else if (name == "raise") {
    runtime_.exceptions().raise(out_, runtime_, pointer, second);
  } else if (name == "spread") {
    spread(out_, pointer, size(terms, 2), second);
  } else if (name == "fill") {
    fill(out_, pointer, second, size(terms, 2));
  } else if (!is_null(second)) {
    const int64_t bytes = size(terms, 2);
    copy(out_, pointer, second, bytes).weak = name == "merge";
  }
  return true;
}

Statement &Expander::call(FunctionId helper, const Operands &arguments) {
  Statement &statement = out_.call(helper, {arguments.data(), arguments.size()});
  statement.nothrow = site_.nothrow;
  return statement;
}

Operand Expander::any_function(const std::vector<ObjectId> &functions) {
  Operands addresses;
  for (ObjectId function : functions)
    addresses.push_back(Operand::address(function));
  return out_.any_of(addresses);
}

/// The verbs that take a function and its arguments.
bool Expander::act_on_callback(std::string_view name, const Terms &terms) {
  if (name != "call" && name != "repeat" && name != "spawn" && name != "thread" && name != "defer")
    return false;
  Operands callback = list(std::span(terms).subspan(name == "defer" ? 1 : 0));
  if (callback.empty() || is_plain(callback.front()))
    return true;
  if (name == "call") {
    out_.add(Op::Call, callback).nothrow = site_.nothrow;
  } else if (name == "repeat") {
    call(runtime_.repeater(callee_name(), out_.position(), callback.size()), callback);
  } else if (name == "defer") {
    runtime_.defer(out_, terms[0].name, callback);
  } else {
    if (name == "thread") {
      const FunctionId body = runtime_.thread(callee_name(), out_.position(), callback.size());
      callback.insert(callback.begin(), Operand::address(program_.functions[body].object));
    }
    out_.add(Op::Spawn, callback);
  }
  return true;
}

/// In a unit that is not the whole program, anything may be linked.
bool Expander::is_linked(const Term &symbols) const {
  if (symbols.kind == Kind::Name)
    return !program_.closed || runtime_.linked().uses({symbols.name});
  return std::ranges::any_of(symbols.terms, [&](const Term &each) { return is_linked(each); });
}

bool Expander::act_on_control(std::string_view name, const Terms &terms) {
  const auto address = [&](FunctionId function) {
    return Operand::address(program_.functions[function].object);
  };
  if (name == "yield") {
    out_.add(Op::Yield);
    // This is where a stream's buffer runs, which may be the program's own.
    if (runtime_.streams().derives_buffer() && is_of_streams(model_))
      runtime_.stream_calls().operate(out_, runtime_, site_);
  } else if (name == "raise_named") {
    const LibraryClass *thrown = thrown_by(program_.objects[site_.callee].symbol);
    runtime_.exceptions().raise_standard(out_, runtime_, thrown);
  } else if (name == "outside") {
    Operands call = choices(terms);
    call.insert(call.begin(), Operand::address(kUnknown));
    out_.add(Op::Call, call).nothrow = site_.nothrow;
    runtime_.call_outside();
  } else if (name == "if_linked") {
    if (is_linked(terms.at(0)))
      act(terms.at(1));
  } else if (name == "run") {
    call(runtime_.runner(terms.at(0).name));
  } else if (name == "exit") {
    call(runtime_.exiting());
  } else if (name == "may_exit") {
    const Operand exiting = address(runtime_.exiting());
    call(runtime_.repeater(callee_name(), out_.position(), 1), {exiting});
  } else if (name == "throw" || name == "jump") {
    call(runtime_.leave_by(name == "throw" ? Op::Throw : Op::Jump));
  } else if (name == "jump_later") {
    out_.add(Op::Spawn, {address(runtime_.leave_by(Op::Jump))});
  } else if (name == "halt") {
    call(runtime_.leave_by(Op::Nop));
  } else if (name == "may_throw" && !site_.nothrow) {
    if (!terms.empty() && terms[0].kind == Kind::Cell)
      call(runtime_.may_throw(terms[0].name));
    else
      call(runtime_.may_throw_standard(terms.empty() ? nullptr : class_tagged(terms[0].name)));
  } else {
    return name == "may_throw" || name == "pure" || name == "primitive" || name == "when";
  }
  return true;
}

} // namespace lfcpa
