// Constructors and destructors give an object the vtable of each of its base classes in turn.
//
// Only a virtual call during that constructor or destructor can tell. Where there can be none, the
// store is left out, and `new B` has no vtable but B's, however many blocks its site stands for.
#include "ir/emit.h"
#include "ir/heap.h"
#include "ir/heap/calls.h"
#include "ir/origins.h"
#include "ir/type_queries.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

/// Whether an operand is one that passes `test`, or a member or a copy of one.
template <class Test>
bool comes_from(const Table<RegisterId, const Statement *> &definitions, Operand operand,
                const Test &test) {
  for (int left = 4; left > 0 && !test(operand); --left) {
    const Statement *definition = operand.reg() ? definitions[operand.reg()] : nullptr;
    if (definition == nullptr || definition->operands.size() != 1 ||
        (definition->op != Op::Offset && definition->op != Op::Assign))
      return false;
    operand = definition->operands[0];
  }
  return test(operand);
}

class Marker {
public:
  explicit Marker(Program &program) : program_(program), looks_(program.functions.size(), true) {}

  void run() {
    const CallOrder order(program_);
    for (FunctionId id : order.callees_first) {
      bool looks = false;
      each_statement(program_.functions[id],
                     [&](const Statement &each) { looks |= !is_added(each) && can_look(each); });
      looks_[id] = looks;
      if (program_.functions[id].trusts_types && !program_.functions[id].parameters.empty())
        mark(id);
    }
  }

private:
  /// Whether a statement can depend on which vtable some object has.
  bool can_look(const Statement &statement) const {
    if (statement.op == Op::Load)
      return is_kind(program_, target_type(program_, target_type(program_, statement.type)),
                     TypeKind::Function);
    if (statement.op != Op::Call)
      return statement.op == Op::Yield || statement.op == Op::Spawn;
    const ObjectId named = statement.operands[0].object();
    const FunctionId body = named ? body_called(program_, statement, named) : FunctionId();
    return !body || looks_[body] || program_.objects[named].replaceable;
  }

  bool can_look_after(Point store) const {
    const Function &function = program_.functions[store.function];
    std::set<BlockId> seen;
    for (std::vector<Point> pending{store}; !pending.empty();) {
      const Point from = pending.back();
      const Block &block = function.blocks[from.block];
      pending.pop_back();
      if (std::any_of(block.statements.begin() + from.index, block.statements.end(),
                      [&](const Statement &each) { return !is_added(each) && can_look(each); }))
        return true;
      for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
        for (BlockId to : *edges)
          if (seen.insert(to).second)
            pending.push_back({store.function, to});
    }
    return false;
  }

  void mark(FunctionId id) {
    Function &function = program_.functions[id];
    const std::string &name = program_.objects[function.object].name;
    const TypeId own_class = target_type(program_, function.registers[function.parameters[0]].type);
    if (!own_class || !is_special_member(name))
      return;
    const auto definitions = definitions_of(std::as_const(function));
    const auto is_vtable = [&](Operand value) {
      return value.object() && program_.objects[value.object()].symbol.starts_with("_ZTV");
    };
    for_each_statement(program_, id, [&](Point at, const Statement &store) {
      if (store.op != Op::Store || store.operands.size() < 2 ||
          store.operands[0] != Operand::of(function.parameters[0]) ||
          !comes_from(definitions, store.operands[1], is_vtable) || can_look_after(at))
        return;
      Statement &own = function.blocks[at.block].statements[at.index];
      if (name.find("::~") == std::string::npos) {
        own.unless_base = own_class;
      } else {
        own.weak = true;
        own.operands.pop_back();
      }
    });
  }

  /// Whether a function is named as its class is: `ns::A<int>::A` or `A::~A`.
  static bool is_special_member(const std::string &name) {
    std::string plain;
    int depth = 0;
    for (const char c : name) {
      depth += c == '<' ? 1 : 0;
      if (depth == 0 && c != '~')
        plain += c;
      depth -= c == '>' && depth > 0 ? 1 : 0;
    }
    const size_t last = plain.rfind("::");
    if (last == std::string::npos)
      return false;
    const std::string member = plain.substr(last + 2, plain.find('(', last) - last - 2);
    return ("::" + plain.substr(0, last)).ends_with("::" + member);
  }

  Program &program_;
  /// True until a function is known, which is what a recursive call finds.
  Table<FunctionId, bool> looks_;
};

} // namespace

void mark_passing_vtables(Program &program) {
  if (std::ranges::any_of(program.objects,
                          [](const Object &object) { return object.symbol.starts_with("_ZTV"); }))
    Marker(program).run();
}

} // namespace lfcpa
