#include "report/mentions.h"

#include "report/uses.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace lfcpa {
namespace {

class LineCollector {
public:
  LineCollector(const Solution &solution, const Spelling &spelling, FunctionId function)
      : solution_(solution), program_(solution.program()), spelling_(spelling), id_(function),
        function_(program_.functions[function]) {}

  std::vector<SourceLine> run() {
    for_each_statement(program_, id_, [&](Point point, const Statement &statement) {
      const Position &position = statement.position;
      if (!position.file || statement.op == Op::Phi ||
          (statement.op == Op::Nop && statement.operands.empty()) || ends_scope(statement))
        return;
      line_ = &lines_[{position.file, position.line}];
      if (!line_->reached) {
        line_->position = position;
        line_->first = point;
      }
      if (solution_.reached(point)) {
        line_->reached = true;
        collect(point, statement);
      }
    });
    std::vector<SourceLine> result;
    for (auto &[position, line] : lines_)
      result.push_back(std::move(line));
    return result;
  }

private:
  bool is_variable(RegisterId reg) const { return reg && function_.registers[reg].variable; }

  void add(Role role, std::string expression, TypeId pointee, const std::optional<Pointees> &set) {
    const Position &at = line_->position;
    const uint32_t id = set ? set->id : UINT32_MAX;
    if (!seen_.emplace(at.file, at.line, role, expression, id).second)
      return;
    // To call through a pointer is to use it.
    if (role == Role::Calls)
      std::erase_if(line_->mentions, [&](const Mention &earlier) {
        return earlier.role == Role::Uses && earlier.expression == expression &&
               earlier.pointees->id == id;
      });
    line_->mentions.push_back({role, std::move(expression), pointee, set});
  }

  void add_operand(Role role, Operand operand, const std::optional<Pointees> &set) {
    if (role == Role::Calls || carries_pointer(program_, spelling_.type(operand), set))
      add(role, spelling_.value(operand), spelling_.pointee(operand), set);
  }

  void collect(Point point, const Statement &statement) {
    // For `p[i]` the set of `p` says enough.
    const bool needs_pointer =
        (statement.op == Op::Dereference && !spelling_.is_moved(statement.operands[0])) ||
        statement.op == Op::Show || statement.op == Op::Alias;
    for (size_t i = 0; i < statement.operands.size(); ++i) {
      const Operand operand = statement.operands[i];
      const bool called = statement.op == Op::Call && i == 0;
      if (!operand.reg() || !(called || needs_pointer || is_variable(operand.reg())))
        continue;
      // A variable that only flows into something dead is not used.
      if (const auto set = solution_.pointees(point, operand))
        add_operand(called ? Role::Calls : Role::Uses, operand, set);
    }
    for (RegisterId result : statement.results)
      if (result)
        collect_result(statement, result);
    if (statement.op == Op::Store)
      collect_store(point, statement);
    if (statement.op == Op::Return && statement.operands.size() == 1)
      collect_return(point, statement.operands.front());
  }

  void collect_result(const Statement &statement, RegisterId result) {
    const Operand operand = Operand::of(result);
    const std::optional<Pointees> set = solution_.pointees(id_, result);
    if (statement.op == Op::Load && set) {
      const Designator loaded = spelling_.accessed(statement);
      const TypeId type = loaded.type ? loaded.type : spelling_.type(operand);
      if (statement.size >= program_.pointer_size && carries_pointer(program_, type, set))
        add(Role::Uses, loaded.text, pointee_type(program_, type), set);
    }
    if (is_variable(result))
      add_operand(Role::Sets, operand, set);
  }

  void collect_store(Point point, const Statement &store) {
    const Designator target = spelling_.accessed(store);
    const Operand value = store.operands[1];
    const TypeId type = target.type ? target.type : spelling_.type(value);
    const std::optional<Pointees> set = solution_.pointees(point, value);
    if (store.size >= program_.pointer_size && carries_pointer(program_, type, set))
      add(Role::Sets, target.text, pointee_type(program_, type), set);
  }

  void collect_return(Point point, Operand value) {
    const TypeId signature = function_.object ? program_.objects[function_.object].type : TypeId();
    const TypeId type = signature ? program_.types[signature].target : spelling_.type(value);
    const std::optional<Pointees> set = solution_.pointees(point, value);
    if (set && carries_pointer(program_, type, set))
      add(Role::Returns, "", pointee_type(program_, type), set);
  }

  const Solution &solution_;
  const Program &program_;
  const Spelling &spelling_;
  FunctionId id_;
  const Function &function_;
  std::map<std::pair<FileId, uint32_t>, SourceLine> lines_;
  std::set<std::tuple<FileId, uint32_t, Role, std::string, uint32_t>> seen_;
  SourceLine *line_ = nullptr;
};

} // namespace

const char *verb(Role role) {
  switch (role) {
  case Role::Sets:
    return "sets";
  case Role::Calls:
    return "calls";
  case Role::Returns:
    return "returns";
  default:
    return "uses";
  }
}

bool carries_pointer(const Program &program, TypeId type, const std::optional<Pointees> &set) {
  if (type && program.types[type].kind == TypeKind::Pointer)
    return true;
  if (type && program.types[type].size < program.pointer_size)
    return false;
  // Special objects sort first.
  return set && !set->locations.empty() && set->locations.back().object.index >= kSpecialObjects;
}

std::vector<SourceLine> source_lines(const Solution &solution, const Spelling &spelling,
                                     FunctionId function) {
  return LineCollector(solution, spelling, function).run();
}

std::vector<FunctionId> functions_by_position(const Solution &solution) {
  const Program &program = solution.program();
  std::vector<FunctionId> functions = reached_functions(solution);
  std::ranges::stable_sort(functions, {}, [&](FunctionId id) {
    return program.objects[program.functions[id].object].position;
  });
  return functions;
}

} // namespace lfcpa
