#include "ir/wrappers/obstacks.h"

#include "ir/emit.h"
#include "ir/type_queries.h"
#include "ir/wrappers/detect.h"
#include "ir/wrappers/places.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

constexpr std::string_view kObstack = "struct obstack";

class Survey {
public:
  explicit Survey(const Program &program) : program_(program), places_(program) {
    std::vector<Mention> cursors;
    for (FunctionId id : program.functions.ids())
      for (const Block &block : program.functions[id].blocks)
        for (const Statement &statement : block.statements) {
          const std::string_view name = member_of(statement);
          if (statement.op == Op::Load && (name == "object_base" || name == "next_free"))
            cursors.push_back({id, &statement});
          else if (statement.op == Op::Store && name == "object_base" &&
                   &statement != &block.statements.back())
            add_finish({id, &statement + 1});
        }
    for (Mention load : cursors)
      follow(load);
  }

  /// The statements that give a finished object, with the type of the pointer that receives it.
  std::map<const Statement *, TypeId> finishes;
  /// Something is written into an object before it is finished.
  bool grows = false;
  bool keeps_cursor = false;

private:
  std::string_view member_of(const Statement &access) const {
    if (access.within && program_.types[access.within].name == kObstack)
      for (const Member &member : program_.types[access.within].members)
        if (access.step.by == Offsets::at(member.offset))
          return member.name;
    return {};
  }

  static bool is_copy(const Statement *statement) {
    return statement != nullptr && statement->op == Op::Assign && statement->operands.size() == 1;
  }

  void add_finish(Mention copy) {
    const Statement *source = copy.statement;
    while (is_copy(source))
      source = places_.definition(copy.function, source->operands[0].reg());
    const Function &function = program_.functions[copy.function];
    if (!is_copy(copy.statement) || source == nullptr || source->op != Op::Load ||
        member_of(*source) != "object_base" || !function.trusts_types)
      return;
    RegisterId receiver = copy->results[0];
    while (!target_type(program_, function.registers[receiver].type)) {
      const std::vector<Mention> &uses = places_.uses(copy.function, receiver);
      if (uses.empty() || !is_copy(uses.front().statement))
        break;
      receiver = uses.front()->results[0];
    }
    finishes.emplace(copy.statement, function.registers[receiver].type);
  }

  void follow(Mention load) {
    const bool is_end = member_of(*load.statement) == "next_free";
    std::set<RegisterId> seen;
    for (std::vector<RegisterId> pending{load->results[0]}; !pending.empty();) {
      const RegisterId reg = pending.back();
      pending.pop_back();
      if (!seen.insert(reg).second)
        continue;
      for (Mention use : places_.uses(load.function, reg)) {
        const Op op = use->op;
        if (finishes.contains(use.statement) || (op == Op::Offset && use.operand != 0))
          continue;
        if (forwards(op))
          pending.push_back(use->results[0]);
        else if (is_end && use.operand == 0 && (op == Op::Store || op == Op::Copy))
          grows = true;
        else if (op == Op::Load || op == Op::Copy || op == Op::Call || op == Op::Return ||
                 op == Op::Escape || (op == Op::Store && member_of(*use.statement).empty()))
          keeps_cursor = true;
      }
    }
  }

  const Program &program_;
  Places places_;
};

} // namespace

void separate_obstack_objects(Program &program) {
  if (std::ranges::count(program.types, kObstack, &Type::name) == 0)
    return;
  Survey survey(program);
  if (survey.keeps_cursor)
    return;
  for (FunctionId id : program.functions.ids())
    rewrite(program, id, [&](const Statement &copy, Emitter &out) {
      const auto finish = survey.finishes.extract(&copy);
      if (!finish)
        return false;
      const ObjectId heap = add_heap(program, copy.position, finish.mapped());
      program.objects[heap].alignment = 1;
      const Operand fresh = out.compute(Op::Allocate, {Operand::address(heap)}, finish.mapped());
      // Another unit may have grown it.
      if (survey.grows || !program.closed) {
        out.add(Op::Copy, {fresh, copy.operands[0]}).size = kEndless;
        out.last().weak = true;
      }
      out.assign(copy.results[0], {fresh});
      return true;
    });
}

} // namespace lfcpa
