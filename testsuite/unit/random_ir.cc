#include "unit/random_ir.h"

#include <random>
#include <sstream>

namespace lfcpa::test {
namespace {

using Text = std::string;
using std::to_string;

/// The operands that may be used at a point. Code pointers are kept apart from data pointers.
struct Scope {
  std::vector<Text> data;
  std::vector<Text> code;
};

/// A block that jumps to a join, and what it can give to a φ there.
struct Arrival {
  Text block;
  Scope scope;
};

/// Each draw is a statement of its own, or is in a braced list: the order in which a compiler
/// evaluates arguments must not change the program.
class Generator {
public:
  Generator(uint64_t seed, Features features)
      : random_(seed), outside_(features.outside), types_(features.types) {}

  Text program() {
    declare_globals();
    for (function_ = 0; function_ < functions_; ++function_)
      define_function();
    return std::move(text_);
  }

private:
  int below(size_t bound) { return static_cast<int>(random_() % bound); }
  bool chance(int percent) { return below(100) < percent; }
  Text one_of(const std::vector<Text> &choices) { return choices[below(choices.size())]; }
  Text maybe(int percent, const Text &text) { return chance(percent) ? text : ""; }
  Text fresh(const Text &prefix) { return prefix + to_string(names_++); }

  void line(std::initializer_list<Text> parts) {
    for (const Text &part : parts)
      text_ += part;
    text_ += '\n';
  }

  void start_block(const Text &name) {
    line({block_ = name, ":"});
    if (!handler_.empty())
      line({"  ", handler_});
  }

  /// `job` and `task` start alike, and `log` and `entry` share nothing with them.
  void declare_types() {
    line({"type job = struct { name: *char, next: *job }"});
    line({"type task = struct { name: *char, size: *long }"});
    line({"type log = struct { level: *int, last: *log }"});
    line({"type entry = struct { key: long, data: ptr }"});
    line({"type queue = struct { head: job, slots: [2]*int }"});
    line({"type either = union { j: job, l: log }"});
  }

  /// The type of an object.
  Text record() {
    const Text type = one_of({": job", ": job", ": log", ": task", ": entry"});
    return type + maybe(50, " firm");
  }

  /// A member, or a plain `*p`.
  Text path() {
    const std::vector<std::pair<Text, Text>> paths = {
        {"job", "*char"},      {"job", "*char"},        {"job at=8", "*job"},
        {"job at=8", "*job"},  {"task", "*char"},       {"task at=8", "*long"},
        {"log", "*int"},       {"log at=8", "*log"},    {"entry", "long"},
        {"entry at=8", "ptr"}, {"queue at=8", "*job"},  {"queue at=16 index=8x2", "*int"},
        {"either", "*int"},    {"either at=8", "*job"}, {"log plus=16", "*int"},
        {"ptr", "ptr"},        {"*char", "*char"},      {"*job", "*job"},
        {"*int", "*int"},      {"long", "long"}};
    const auto &[within, type] = paths[below(paths.size())];
    // A load that is known to be of a pointer stops trusting types once it finds nothing.
    return " typed within=" + within + maybe(30, " type=" + type) + maybe(4, " punned=log");
  }

  /// One word of a `memcpy`, or all the words of one of unknown length.
  void copy(const Scope &scope) {
    const Text word = fresh("%r");
    const Text by = one_of({"", "", " at=8", " every=8"});
    line({"  ", word, " = load ", place(scope), by, " moved"});
    line({"  store ", place(scope), ", ", word, by, " moved",
          maybe(15, " within=*int punned=*char")});
  }

  void declare_globals() {
    addresses_ = {"&a", "&b", "&c"};
    if (aggregates_)
      addresses_.insert(addresses_.end(), {"&s", "&s+8", "&q", "&q+16", "&m+8", "&u"});
    if (types_)
      addresses_.insert(addresses_.end(), {"&s", "&m", "&q", "&u", "&w", "&w+16"});
    const auto global = [&](const Text &declaration, const Text &flags = "") {
      line({"global ", declaration, maybe(85, " = 0 " + one_of(addresses_)), flags,
            maybe(outside_ ? 15 : 0, " exported")});
    };
    global("a: ptr");
    global("b: ptr");
    global("c: ptr", maybe(15, " many"));
    if (types_) {
      declare_types();
      global("s: job", " firm");
      global("q: [4]ptr");
      global("m: [2]log", " firm");
      global("u: either", maybe(70, " firm"));
      global("w: queue", " firm");
    } else if (aggregates_) {
      line({"type pair = struct { f: ptr, g: ptr }"});
      global("s: pair");
      global("q: [4]ptr");
      global("m: [2]pair");
      global("u: union { two: pair, one: ptr }");
    }
    for (int site = 0; heap_ && site < 2; ++site)
      line({"heap h", to_string(site),
            types_        ? record()
            : aggregates_ ? ": pair"
                          : ": ptr",
            maybe(30, " fill=null"), maybe(70, " one_block")});
    if (indirect_)
      line({"global hook: ptr = 0 &f", to_string(functions_ - 1)});
    if (outside_)
      line({"extern outside"});
  }

  void define_function() {
    Scope scope;
    if (function_ == 0) {
      line({"function f0() start"});
    } else {
      line({"function f", to_string(function_), "(%x, %y)", maybe(outside_ ? 15 : 0, " exported")});
      scope.data = {"%x", "%y"};
    }
    block_ = "entry";
    locals_.clear();
    named_.clear();
    for (int count = below(3); count > 0; --count) {
      const Text name = fresh("v");
      line({"local ", name,
            types_ && chance(60)        ? record()
            : aggregates_ && chance(40) ? ": [2]ptr"
                                        : ": ptr"});
      named_.push_back("&" + name);
      if (chance(60))
        locals_.push_back("&" + name);
      if (chance(70))
        line({"  store &", name, ", ", value(scope)});
    }
    statements_ = 3 + below(function_ == 0 ? 14 : 9);
    while (statements_ > 0)
      statement(scope, 0);
    for (int count = function_ == 0 ? 3 : below(2); count > 0; --count)
      line({"  show ", load(scope)});
    line({"  return ", function_ == 0 ? "" : pointer(scope)});
  }

  /// Other functions mostly pass their locals only down, so that few pointers dangle.
  Text address() {
    return one_of(!locals_.empty() && chance(function_ == 0 ? 25 : 8) ? locals_ : addresses_);
  }
  Text argument(const Scope &scope) {
    return !locals_.empty() && chance(20) ? one_of(locals_) : value(scope);
  }
  Text pointer(const Scope &scope) {
    return !scope.data.empty() && chance(65) ? one_of(scope.data) : address();
  }
  Text value(const Scope &scope) { return chance(5) ? one_of({"0", "?"}) : pointer(scope); }
  Text place(const Scope &scope) {
    return !named_.empty() && chance(20) ? one_of(named_) : pointer(scope);
  }

  Text step() {
    return one_of({" at=8", " at=8", " plus=8", " plus=-8", " index=8x2", " index=8x4",
                   " index=16x2", " every=8", " every=16"});
  }
  Text access(const std::vector<Text> &sizes) {
    if (!aggregates_)
      return "";
    if (types_ && chance(80))
      return path();
    const Text by = maybe(25, step());
    return by + maybe(8, one_of(sizes));
  }

  /// Without recursion a function calls only later ones; the last has none to call.
  Text callee() {
    const int first = recursion_ ? 1 : function_ + 1;
    return first < functions_ ? "&f" + to_string(first + below(functions_ - first)) : "0";
  }
  Text code(const Scope &scope) {
    return !scope.code.empty() && chance(50) ? one_of(scope.code) : callee();
  }

  Text define(std::vector<Text> &into, std::initializer_list<Text> parts) {
    const Text name = into.emplace_back(fresh("%r"));
    text_ += "  " + name + " = ";
    line(parts);
    return name;
  }
  Text load(Scope &scope) {
    return define(scope.data, {"load ", place(scope), access({" size=4"})});
  }

  /// A new block is mostly written at once, and at times more than once.
  void allocate(Scope &scope) {
    const Text block = define(scope.data, {"allocate &h", to_string(below(2))});
    for (int count = below(3); count > 0; --count)
      line({"  store ", block, ", ", value(scope), access({" size=4"})});
  }

  void call(Scope &scope) {
    Text target = callee();
    if (target == "0")
      return;
    if (indirect_ && chance(50)) {
      if (chance(50))
        line({"  store &hook, ", code(scope)});
      target = chance(50) ? define(scope.code, {"load &hook"})
                          : define(scope.code, {"assign ", code(scope), ", ", code(scope)});
    }
    define(scope.data, {"call ", target, ", ", argument(scope), ", ", argument(scope),
                        maybe(exceptions_ ? 10 : 0, " nothrow")});
  }

  void outside(Scope &scope) {
    switch (below(9)) {
    case 0:
      return line({"  escape ", chance(30) ? callee() : pointer(scope)});
    case 1:
      return line({"  yield"});
    case 2:
      return line({"  spawn ", callee(), ", ", pointer(scope), ", ", pointer(scope)});
    case 3:
      define(scope.data, {one_of({"and ", "or "}), pointer(scope), one_of({", 1", ", -8"})});
      return;
    case 4:
      define(scope.data, {"mix ", pointer(scope), ", ", one_of({"3", pointer(scope)})});
      return;
    case 5:
      define(scope.data, {"cast ", one_of({"64", pointer(scope)})});
      return;
    case 6:
      define(scope.data,
             {"offset ", value(scope), ", ", pointer(scope), ", ", value(scope), " every=8"});
      return;
    default:
      define(scope.data, {"call ", one_of({"&outside", pointer(scope)}), ", ", pointer(scope)});
    }
  }

  void statement(Scope &scope, int depth) {
    --statements_;
    if (outside_ && chance(15))
      return outside(scope);
    if (heap_ && chance(8))
      return allocate(scope);
    if (types_ && chance(8))
      return copy(scope);
    if (types_ && chance(8)) {
      define(scope.data, {"offset ", moving_ ? pointer(scope) : address(),
                          chance(75) ? path() : step() + " typed"});
      return;
    }
    const int kind = below(100);
    if (kind < 18) {
      load(scope);
    } else if (kind < 43) {
      line({"  store ", place(scope), maybe(97, ", " + value(scope)),
            access({" size=4", " size=16"}), maybe(weak_ ? 20 : 0, " weak")});
    } else if (kind < 51) {
      line({"  show ", load(scope)});
    } else if (kind < 54) {
      line({one_of({"  use ", "  dereference "}), pointer(scope)});
    } else if (kind < 58) {
      define(scope.data, {"assign ", value(scope), ", ", value(scope)});
    } else if (kind < 65 && aggregates_) {
      define(scope.data, {"offset ", moving_ ? pointer(scope) : address(), step()});
    } else if (kind < 82 || depth > 2) {
      call(scope);
    } else if (kind < 90) {
      branch(scope, depth + 1);
    } else if (kind < 95 || !exceptions_) {
      loop(scope, depth + 1);
    } else {
      guarded(scope, depth + 1);
    }
  }

  /// A few statements in a new block, ending in a jump to `next` or, now and then, elsewhere.
  Arrival arm(const Text &name, Scope scope, const Text &next, int depth) {
    start_block(name);
    for (int count = below(4); count > 0; --count)
      statement(scope, depth);
    if (exceptions_ && chance(30))
      line({one_of({"  throw", "  throw", "  jump"})});
    else if (function_ != 0 && chance(10))
      line({"  return ", pointer(scope)});
    else if (chance(95))
      line({"  goto ", next});
    return {block_, std::move(scope)};
  }

  void join(const Text &name, Scope &scope, const Arrival &a, const Arrival &b) {
    start_block(name);
    for (int count = below(3); count > 0; --count)
      define(scope.data,
             {"phi ", a.block, " ", value(a.scope), ", ", b.block, " ", value(b.scope)});
  }

  void branch(Scope &scope, int depth) {
    const Text left = fresh("then");
    const Text right = fresh("else");
    const Text after = fresh("join");
    if (chance(50))
      line({"  test ", chance(50) ? load(scope) : pointer(scope), ", ",
            chance(50) ? "0" : address()});
    line({"  goto ", left, " ", right});
    const Arrival a = arm(left, scope, after, depth);
    const Arrival b = chance(50) ? arm(right, scope, after, depth) : skip(right, scope, after);
    join(after, scope, a, b);
  }

  Arrival skip(const Text &name, const Scope &scope, const Text &next) {
    start_block(name);
    line({"  goto ", next});
    return {name, scope};
  }

  /// The φs of the header name values of the body, so they are written after it.
  void loop(Scope &scope, int depth) {
    const Text head = fresh("head");
    const Text body = fresh("body");
    const Text after = fresh("done");
    const Arrival before{block_, scope};
    line({"  goto ", head});
    start_block(head);
    const size_t phis_at = text_.size();
    const size_t first_phi = scope.data.size();
    for (int count = below(3); count > 0; --count)
      scope.data.push_back(fresh("%r"));
    line({"  goto ", body, " ", after});
    const Arrival latch = arm(body, scope, head, depth);
    const Text rest = text_.substr(phis_at);
    text_.resize(phis_at);
    for (size_t i = first_phi; i < scope.data.size(); ++i)
      line({"  ", scope.data[i], " = phi ", before.block, " ", value(before.scope), ", ",
            latch.block, " ", value(latch.scope)});
    text_ += rest;
    start_block(after);
  }

  /// A region with a handler for exceptions or for `longjmp`.
  void guarded(Scope &scope, int depth) {
    const Text body = fresh("try");
    const Text pad = fresh("catch");
    const Text after = fresh("join");
    const Text outer = handler_;
    handler_ = one_of({"on_throw ", "on_throw ", "on_jump "}) + pad;
    line({"  goto ", body});
    Scope inner = scope;
    start_block(body);
    call(inner);
    const Text rest = fresh("try");
    line({"  goto ", rest});
    const Arrival a = arm(rest, inner, after, depth);
    handler_ = outer;
    Scope caught = scope;
    join(pad, caught, {body, scope}, {rest, scope});
    const Text handle = fresh("catch");
    line({"  goto ", handle});
    const Arrival b = arm(handle, caught, after, depth);
    join(after, scope, a, b);
  }

  std::mt19937_64 random_;
  const bool outside_;
  const bool types_;
  const int functions_ = 1 + below(5);
  const bool aggregates_ = chance(50) || types_;
  /// Offsets are also taken of pointers, which can make them grow without end.
  const bool moving_ = chance(50);
  const bool heap_ = chance(50);
  const bool weak_ = chance(25);
  const bool indirect_ = chance(40) && functions_ > 1;
  const bool recursion_ = chance(35);
  const bool exceptions_ = chance(30);

  Text text_;
  std::vector<Text> addresses_;
  /// The function's locals, and those of them whose address it may pass on.
  std::vector<Text> named_, locals_;
  Text block_;
  Text handler_;
  int function_ = 0;
  int statements_ = 0;
  int names_ = 0;
};

} // namespace

std::string random_ir(uint64_t seed, Features features) {
  return Generator(seed, features).program();
}

std::vector<std::string> smaller_ir(const std::string &text) {
  std::vector<Text> lines;
  std::vector<size_t> removable;
  std::istringstream in(text);
  for (Text line; std::getline(in, line);) {
    if (line.starts_with("  "))
      removable.push_back(lines.size());
    lines.push_back(line + '\n');
  }
  std::vector<Text> smaller;
  for (size_t run : {16, 4, 1})
    for (size_t first = 0; first + run <= removable.size(); first += run) {
      std::vector<Text> kept = lines;
      for (size_t i = first; i < first + run; ++i)
        kept[removable[i]].clear();
      Text &joined = smaller.emplace_back();
      for (const Text &line : kept)
        joined += line;
    }
  return smaller;
}

} // namespace lfcpa::test
