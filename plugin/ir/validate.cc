#include "ir/validate.h"

#include "ir/type_queries.h"

#include <algorithm>
#include <bit>

namespace lfcpa {
namespace {

struct Defect {
  const char *what;
};

void require(bool holds, const char *what) {
  if (!holds)
    throw Defect{what};
}

template <class I, class T>
bool within(const Table<I, T> &table, I id) {
  return id.index < table.size();
}

template <class I, class T>
bool none_or_within(const Table<I, T> &table, I id) {
  return !id || within(table, id);
}

bool is_size(int64_t value) { return value >= 0 && value <= kEndless; }
bool is_offset(int64_t value) { return value >= -kEndless && value <= kEndless; }
void check_offsets(const Offsets &offsets) {
  require(is_offset(offsets.first) && is_size(offsets.stride) && is_size(offsets.span) &&
              is_size(offsets.inner_stride) && is_size(offsets.inner_span),
          "an offset is out of range");
  require(offsets.stride != 0 || offsets == Offsets::at(offsets.first), "a span has no stride");
  require(offsets.inner_stride != 0 || offsets.inner_span == 0, "a span has no stride");
}

/// How many operands and results an operation has.
struct Shape {
  size_t min_operands, max_operands, min_results, max_results;
};

Shape shape_of(Op op) {
  constexpr size_t any = SIZE_MAX;
  switch (op) {
  case Op::Assign:
  case Op::Phi:
  case Op::Mix:
    return {0, any, 1, 1};
  case Op::Offset:
    return {1, any, 1, 1};
  case Op::Cast:
  case Op::Allocate:
  case Op::Load:
    return {1, 1, 1, 1};
  case Op::And:
  case Op::Or:
    return {2, 2, 1, 1};
  case Op::Store:
    return {1, 2, 0, 0};
  case Op::Copy:
  case Op::Alias:
  case Op::Test:
    return {2, 2, 0, 0};
  case Op::Dereference:
  case Op::Show:
    return {1, 1, 0, 0};
  case Op::Call:
    return {1, any, 0, any};
  case Op::Spawn:
    return {1, any, 0, 0};
  case Op::Escape:
  case Op::Use:
  case Op::Nop:
  case Op::Return:
    return {0, any, 0, 0};
  case Op::Yield:
  case Op::Throw:
  case Op::Jump:
    break;
  }
  return {0, 0, 0, 0};
}

class Validator {
public:
  explicit Validator(const Program &program) : program_(program) {}

  void run() {
    require(program_.pointer_size >= 2 && program_.pointer_size <= 8 &&
                std::has_single_bit(static_cast<uint64_t>(program_.pointer_size)),
            "pointers are not 2, 4 or 8 bytes wide");
    require(none_or_within(program_.functions, program_.start), "the start does not exist");
    check_each("type", program_.types, [&](TypeId id) { check_type(program_.types[id]); });
    check_nesting([](const Type &type) { return is_record(type) || type.kind == TypeKind::Array; });
    check_nesting([](const Type &type) { return !is_record(type); });
    check_each("object", program_.objects, [&](ObjectId id) { check_object(id); });
    check_each("function", program_.functions, [&](FunctionId id) { check_function(id); });
    for (const auto &redirects : program_.redirects)
      for (Redirect redirect : redirects)
        require(within(program_.functions, redirect.from) &&
                    within(program_.functions, redirect.to),
                "a redirect names no function");
  }

  /// What is being checked, as a prefix for a message.
  std::string place() const {
    return table_ ? std::string(table_) + " " + std::to_string(index_) + ": " : "";
  }

private:
  template <class I, class T, class Check>
  void check_each(const char *name, const Table<I, T> &table, Check check) {
    table_ = name;
    for (I id : table.ids()) {
      index_ = id.index;
      check(id);
    }
    table_ = nullptr;
  }

  void check(Position position) const {
    require(none_or_within(program_.files, position.file), "a position names no file");
  }
  void check(TypeId type) const {
    require(none_or_within(program_.types, type), "a type does not exist");
  }
  /// The solver's own special objects have no place in the IR.
  void check(ObjectId object) const {
    require(object <= kNumber ||
                (object.index >= kSpecialObjects && within(program_.objects, object)),
            "an object does not exist");
  }

  void check_type(const Type &type) const {
    require(is_size(type.size), "its size is out of range");
    check(type.target);
    require(type.target || (type.kind != TypeKind::Array && type.kind != TypeKind::Pointer),
            "it has no target");
    require(!type.target || type.kind == TypeKind::Array || type.kind == TypeKind::Pointer ||
                type.kind == TypeKind::Function,
            "its kind has no target");
    require(type.members.empty() || is_record(type) || type.kind == TypeKind::Function,
            "its kind has no members");
    for (const Member &member : type.members)
      require(within(program_.types, member.type) && is_size(member.offset),
              "a member is out of range");
    require(std::ranges::is_sorted(type.members, {}, &Member::offset), "its members are unsorted");
  }

  /// Peels off, level by level, the types that no remaining type leads to. Only the parts of the
  /// types for which `descends` holds count; a cycle is what is left over.
  template <class Descends>
  void check_nesting(Descends descends) const {
    const auto each_part = [&](TypeId id, auto visit) {
      const Type &type = program_.types[id];
      if (!descends(type))
        return;
      if (type.target)
        visit(type.target);
      for (const Member &member : type.members)
        visit(member.type);
    };
    Table<TypeId, size_t> users(program_.types.size());
    for (TypeId id : users.ids())
      each_part(id, [&](TypeId part) { ++users[part]; });
    std::vector<TypeId> level;
    for (TypeId id : users.ids())
      if (users[id] == 0)
        level.push_back(id);
    size_t peeled = 0;
    for (size_t depth = 1; !level.empty(); ++depth) {
      require(depth <= kMaxTypeDepth, "types nest more than 2000 deep");
      peeled += level.size();
      for (TypeId id : std::exchange(level, {}))
        each_part(id, [&](TypeId part) {
          if (--users[part] == 0)
            level.push_back(part);
        });
    }
    require(peeled == users.size(), "a type contains itself");
  }

  void check_object(ObjectId id) const {
    const Object &object = program_.objects[id];
    require((object.kind == ObjectKind::Special) == (id.index < kSpecialObjects),
            "its kind is wrong");
    check(object.position);
    check(object.type);
    require(is_size(object.size) && is_size(object.alignment) && object.alignment > 0,
            "its size or alignment is out of range");
    require(object.fill <= kNumber || !object.fill, "its fill is not a special object");
    require(none_or_within(program_.functions, object.function), "its function does not exist");
    require(object.kind != ObjectKind::Local || object.function, "a local has no function");
    require(object.kind != ObjectKind::Function || !object.function ||
                program_.functions[object.function].object == id,
            "its body is another's");
    if (object.alias_of) {
      check(object.alias_of);
      const auto can_alias = [](const Object &one) {
        return one.kind == ObjectKind::Global || one.kind == ObjectKind::Function;
      };
      require(can_alias(object) && can_alias(program_.objects[object.alias_of]),
              "only globals and functions have aliases");
    }
    for (const Initializer &initializer : object.initializers) {
      require(is_size(initializer.offset) && is_size(initializer.size) && initializer.size > 0,
              "an initializer is out of range");
      check(initializer.target);
      check_offsets(initializer.target_offsets);
    }
    require(std::ranges::is_sorted(object.initializers, {}, &Initializer::offset),
            "its initializers are unsorted");
  }

  void define(RegisterId reg) {
    require(within(defined_, reg), "a register does not exist");
    require(!defined_[reg], "a register is defined twice");
    defined_[reg] = true;
  }

  void check_statement(const Statement &statement) {
    const Shape shape = shape_of(statement.op);
    require(statement.operands.size() >= shape.min_operands &&
                statement.operands.size() <= shape.max_operands &&
                statement.results.size() >= shape.min_results &&
                statement.results.size() <= shape.max_results,
            "a statement has the wrong number of operands or results");
    check(statement.position);
    check(statement.type);
    check(statement.within);
    require(none_or_within(program_.redirects, statement.redirects), "a redirect does not exist");
    require(is_size(statement.size) && is_offset(statement.step.arithmetic),
            "a size or step is out of range");
    check_offsets(statement.step.by);
    for (RegisterId result : statement.results)
      define(result);
    for (Operand operand : statement.operands) {
      if (operand.kind == Operand::Kind::Register) {
        require(within(defined_, operand.reg()), "a register does not exist");
      } else if (operand.kind == Operand::Kind::Address) {
        check(operand.object());
        require(is_offset(operand.value), "an address is out of range");
      }
    }
    require((statement.op != Op::Load && statement.op != Op::Store) || statement.size > 0,
            "an access has no size");
    require((statement.op != Op::And && statement.op != Op::Or) ||
                statement.operands[1].kind == Operand::Kind::Integer,
            "a mask is not an integer");
    require(!statement.by_operand || statement.operands.size() == 2, "an offset has no amount");
    require(statement.op != Op::Allocate || statement.operands[0].object(),
            "an allocation has no object");
  }

  void check_block(const Block &block) {
    bool only_phis = true;
    for (const Statement &statement : block.statements) {
      check_statement(statement);
      only_phis = only_phis && statement.op == Op::Phi;
      require(statement.op != Op::Phi ||
                  (only_phis && statement.operands.size() == block.predecessors.size()),
              "a φ is out of place, or does not match the edges");
      require(statement.op != Op::Test ||
                  (block.successors.size() == 2 && block.successors[0] != block.successors[1]),
              "a test does not have two ways out");
      const bool ends =
          statement.op == Op::Return || statement.op == Op::Throw || statement.op == Op::Jump;
      require(!ends || &statement == &block.statements.back(), "a block goes on after its end");
    }
  }

  static void check_edges(const Function &function) {
    Function expected;
    for (const Block &block : function.blocks) {
      for (const auto *edges : {&block.successors, &block.on_throw, &block.on_jump})
        for (BlockId to : *edges)
          require(within(function.blocks, to) && to.index != 0, "an edge leads nowhere");
      expected.blocks.add({{}, block.successors, block.on_throw, block.on_jump, {}});
    }
    set_predecessors(expected);
    for (BlockId id : function.blocks.ids()) {
      std::vector<BlockId> listed = function.blocks[id].predecessors;
      std::ranges::sort(listed);
      require(listed == expected.blocks[id].predecessors, "predecessors do not match the edges");
    }
  }

  void check_function(FunctionId id) {
    const Function &function = program_.functions[id];
    require(none_or_within(program_.functions, function.original), "its original does not exist");
    require(within(program_.objects, function.object) &&
                program_.objects[function.object].kind == ObjectKind::Function &&
                program_.objects[function.object].function ==
                    (function.original ? function.original : id),
            "its object is another's");
    require(!function.blocks.empty(), "it has no entry");
    check(function.end);
    for (const Variable &variable : function.variables) {
      check(variable.type);
      check(variable.position);
      if (variable.object)
        check(variable.object);
    }
    for (const Register &reg : function.registers) {
      check(reg.type);
      require(none_or_within(function.variables, reg.variable), "a variable does not exist");
    }
    defined_.assign(function.registers.size(), false);
    for (RegisterId parameter : function.parameters)
      define(parameter);
    if (function.variadic)
      define(function.variadic);
    check_edges(function);
    for (const Block &block : function.blocks)
      check_block(block);
  }

  const Program &program_;
  const char *table_ = nullptr;
  uint32_t index_ = 0;
  Table<RegisterId, bool> defined_;
};

} // namespace

std::optional<std::string> find_defect(const Program &program) {
  Validator validator(program);
  try {
    validator.run();
  } catch (const Defect &defect) {
    return validator.place() + defect.what;
  }
  return std::nullopt;
}

} // namespace lfcpa
