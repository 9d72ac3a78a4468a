// Reads the text in two passes, so that a statement can name an object or block that comes later.
#include "unit/ir_text.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <map>

namespace lfcpa::test {
namespace {

using Word = std::string_view;

/// In the order of `Op`.
constexpr std::array<Word, 24> kOperations = {
    "nop",      "assign", "phi",   "offset", "and",         "or",     "mix",   "cast",
    "allocate", "load",   "store", "copy",   "dereference", "call",   "spawn", "escape",
    "yield",    "use",    "test",  "show",   "alias",       "return", "throw", "jump"};
static_assert(kOperations.size() == static_cast<size_t>(Op::Jump) + 1);

/// The words and punctuation of a line that are still to be read. Commas count as spaces.
class Line {
public:
  explicit Line(Word text) : rest_(text.substr(0, text.find('#'))) {}

  Word peek() const { return Line(*this).next(); }
  bool done() const { return peek().empty(); }

  Word next() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" ,"), rest_.size()));
    const size_t end = std::max<size_t>(rest_.find_first_of(" ,=:*+()[]{}"), 1);
    const Word word = rest_.substr(0, end);
    rest_.remove_prefix(word.size());
    return word;
  }

  bool take(Word word) { return peek() == word && !next().empty(); }

  void expect(Word word) {
    if (!take(word))
      throw IrError("expected " + std::string(word));
  }

  /// Reads `name=`.
  bool key(Word name) { return take(name) && take("="); }

  int64_t integer() {
    int64_t value = 0;
    const Word word = next();
    const auto [end, error] = std::from_chars(word.begin(), word.end(), value);
    if (error != std::errc())
      throw IrError("expected a number");
    rest_ = Word(end, rest_.end());
    return value;
  }

  /// Reads the `x` of `8x4`.
  void times() { rest_.remove_prefix(rest_.starts_with('x') ? 1 : 0); }

private:
  Word rest_;
};

template <class Value>
Value look_up(const std::map<Word, Value> &table, Word name) {
  const auto found = table.find(name);
  if (found == table.end())
    throw IrError("nothing is called " + std::string(name));
  return found->second;
}

class Parser {
public:
  Program parse(Word text) {
    program_.files.add({.path = "t.c"});
    types_["void"] = program_.types.add({.name = "void"});
    for (auto [name, size] : {std::pair{"char", 1}, {"int", 4}, {"long", 8}})
      types_[name] = program_.types.add({.kind = TypeKind::Integer, .name = name, .size = size});
    types_["ptr"] = pointer_to(types_["void"]);
    each_line(text, &Parser::declare);
    for (Function &function : program_.functions)
      set_predecessors(function);
    each_line(text, &Parser::define);
    return std::move(program_);
  }

private:
  void each_line(Word text, void (Parser::*read)(Line &)) {
    position_ = {FileId(0), 0, 1};
    function_ = {};
    for (size_t begin = 0; begin < text.size();) {
      const size_t end = std::min(text.find('\n', begin), text.size());
      const Word source = text.substr(begin, end - begin);
      begin = end + 1;
      ++position_.line;
      try {
        if (Line line(source); !line.done())
          (this->*read)(line);
      } catch (const IrError &error) {
        throw IrError("line " + std::to_string(position_.line) + ": " + error.what() + " in `" +
                      std::string(source) + "`");
      }
    }
  }

  Function &function() {
    if (!function_)
      throw IrError("outside a function");
    return program_.functions[function_];
  }

  BlockId label(Word name) {
    auto [entry, added] = labels_[function_].try_emplace(name);
    if (added)
      entry->second = function().blocks.add({});
    return entry->second;
  }

  void enter(FunctionId id) {
    function_ = id;
    block_ = label("entry");
  }

  std::vector<BlockId> *edges(Word word) {
    if (word != "goto" && word != "on_throw" && word != "on_jump")
      return nullptr;
    Block &block = function().blocks[block_];
    if (word == "goto")
      return &block.successors;
    return word == "on_throw" ? &block.on_throw : &block.on_jump;
  }

  /// The first pass: types, objects, functions, blocks and edges.
  void declare(Line &line) {
    const Word word = line.next();
    if (word == "type") {
      const Word name = line.next();
      line.expect("=");
      const TypeId id = types_[name] = program_.types.add({});
      Type type = program_.types[read_type(line)];
      type.name = (type.kind == TypeKind::Union ? "union " : "struct ") + std::string(name);
      program_.types[id] = std::move(type);
    } else if (const auto kind = kinds_.find(word); kind != kinds_.end()) {
      declare_object(line, kind->second, word != "extern");
    } else if (line.take(":")) {
      block_ = label(word);
    } else if (edges(word) != nullptr) {
      while (!line.done()) {
        const BlockId target = label(line.next());
        edges(word)->push_back(target);
      }
    }
  }

  void declare_object(Line &line, ObjectKind kind, bool defined) {
    const Word name = line.next();
    const ObjectId id(program_.objects.size());
    if (!objects_.emplace(name, id).second)
      throw IrError("declared twice");
    Object object{.kind = kind, .name = std::string(name), .position = position_};
    object.defined = defined;
    if (line.take(":")) {
      object.type = read_type(line);
      object.size = program_.types[object.type].size;
      object.alignment = alignment(object.type);
    }
    if (kind == ObjectKind::Global || kind == ObjectKind::Function) {
      object.symbol = name;
      object.fill = kNull;
    }
    if (!defined)
      object.linkage = Linkage::External;
    else if (kind == ObjectKind::Function)
      enter(object.function = program_.functions.add({.object = id}));
    if (kind == ObjectKind::Local) {
      object.function = function_;
      function().variables.add({object.name, object.type, position_, 0, id});
    }
    program_.objects.add(std::move(object));
  }

  TypeId pointer_to(TypeId target) {
    for (TypeId id : program_.types.ids())
      if (program_.types[id].kind == TypeKind::Pointer && program_.types[id].target == target)
        return id;
    return program_.types.add({TypeKind::Pointer, "", program_.pointer_size, target});
  }

  int64_t alignment(TypeId id) const {
    const Type &type = program_.types[id];
    if (type.kind == TypeKind::Array)
      return alignment(type.target);
    int64_t most = type.members.empty() && type.size != kEndless ? type.size : 1;
    for (const Member &member : type.members)
      most = std::max(most, alignment(member.type));
    return most;
  }

  TypeId read_type(Line &line) {
    if (line.take("*"))
      return pointer_to(read_type(line));
    if (line.take("[")) {
      const int64_t count = line.peek() == "]" ? 0 : line.integer();
      line.expect("]");
      const TypeId element = read_type(line);
      const int64_t size = count == 0 ? kEndless : count * program_.types[element].size;
      return program_.types.add({TypeKind::Array, "", size, element});
    }
    const Word word = line.next();
    if (word != "struct" && word != "union")
      return look_up(types_, word);
    Type type{.kind = word == "union" ? TypeKind::Union : TypeKind::Struct, .size = 0};
    const auto aligned = [&](int64_t unit) { return type.size + floor_mod(-type.size, unit); };
    int64_t widest = 1;
    for (line.expect("{"); !line.take("}");) {
      Member member{.name = std::string(line.next())};
      line.expect(":");
      member.type = read_type(line);
      widest = std::max(widest, alignment(member.type));
      member.offset = type.kind == TypeKind::Union ? 0 : aligned(alignment(member.type));
      type.size = std::max(type.size, member.offset + program_.types[member.type].size);
      type.members.push_back(std::move(member));
    }
    type.size = std::min(aligned(widest), kEndless);
    return program_.types.add(std::move(type));
  }

  /// The second pass: all that can refer to an object.
  void define(Line &line) {
    Line rest = line;
    const Word word = rest.next();
    if (kinds_.contains(word))
      define_object(rest, look_up(objects_, rest.next()));
    else if (rest.take(":"))
      block_ = label(word);
    else if (word != "type" && edges(word) == nullptr)
      define_statement(line);
  }

  void define_object(Line &line, ObjectId id) {
    Object &object = program_.objects[id];
    if (line.take(":"))
      read_type(line);
    if (object.kind == ObjectKind::Function && object.defined) {
      enter(object.function);
      for (line.expect("("); !line.take(")");)
        function().parameters.push_back(reg(line.next()));
    }
    if (line.take("="))
      while (!line.done() && std::isdigit(line.peek()[0]) != 0) {
        const int64_t offset = line.integer();
        const Operand target = operand(line);
        object.initializers.push_back(
            {offset, program_.pointer_size, target.object(), Offsets::at(target.value)});
      }
    while (!line.done())
      if (line.take("exported")) {
        object.exported = true;
        object.linkage = Linkage::External;
      } else if (line.take("undefined")) {
        object.defined = false;
        object.linkage = Linkage::External;
      } else if (line.take("many")) {
        object.many = true;
      } else if (line.take("one_block")) {
        object.one_block = true;
      } else if (line.take("firm")) {
        object.firm = true;
      } else if (line.take("read_only")) {
        object.read_only = true;
      } else if (line.take("start")) {
        program_.start = function_;
      } else if (line.key("fill")) {
        object.fill = operand(line).object();
      } else if (line.key("variadic")) {
        function().variadic = reg(line.next());
      } else {
        throw IrError("unexpected " + std::string(line.next()));
      }
  }

  RegisterId reg(Word word) {
    if (!word.starts_with('%'))
      throw IrError("expected a register");
    auto [entry, added] = registers_[function_].try_emplace(word);
    if (added)
      entry->second = function().registers.add(
          {.variable = function().variables.add({std::string(word.substr(1)), {}, position_})});
    return entry->second;
  }

  Operand operand(Line &line) {
    const Word word = line.peek();
    if (word.starts_with('%'))
      return Operand::of(reg(line.next()));
    if (word.starts_with('&')) {
      const ObjectId object = look_up(objects_, line.next().substr(1));
      return Operand::address(object, line.take("+") ? line.integer() : 0);
    }
    for (ObjectId special : {kNull, kUninitialized, kUnknown})
      if (line.take(program_.objects[special].name))
        return Operand::address(special);
    return Operand::integer(line.integer());
  }

  bool read_attribute(Line &line, Statement &statement) {
    Offsets &by = statement.step.by;
    if (line.key("at")) {
      by = by + Offsets::at(line.integer());
    } else if (line.key("plus")) {
      const int64_t amount = line.integer();
      by = by + Offsets::at(amount);
      statement.step.arithmetic += amount;
    } else if (line.key("index")) {
      const int64_t stride = line.integer();
      line.times();
      by = by + Offsets::elements(stride, line.integer());
    } else if (line.key("every")) {
      by = by + Offsets::every(line.integer());
    } else if (line.key("size")) {
      statement.size = line.take("endless") ? kEndless : line.integer();
    } else if (line.key("type")) {
      statement.type = read_type(line);
    } else if (line.key("within")) {
      statement.within = read_type(line);
    } else if (line.key("punned")) {
      statement.punned = read_type(line);
    } else if (line.take("typed")) {
      statement.view = View::Typed;
    } else if (line.take("moved")) {
      statement.view = View::Moved;
    } else if (line.take("weak")) {
      statement.weak = true;
    } else if (line.take("bytewise")) {
      statement.bytewise = true;
    } else if (line.take("declared_pointers")) {
      statement.declared_pointers = true;
    } else if (line.take("writes")) {
      statement.writes = true;
    } else if (line.take("nothrow")) {
      statement.nothrow = true;
    } else if (line.take("allocates")) {
      statement.allocates = true;
    } else {
      return false;
    }
    return true;
  }

  /// An edge that the line does not mention gives `?`.
  void read_phi(Line &line, Statement &phi) {
    std::map<BlockId, Operand> given;
    while (!line.done()) {
      const BlockId from = look_up(labels_[function_], line.next());
      given[from] = operand(line);
    }
    for (BlockId from : function().blocks[block_].predecessors)
      phi.operands.push_back(given.contains(from) ? given[from] : Operand::address(kUninitialized));
  }

  void define_statement(Line &line) {
    Statement statement{.position = position_, .origin = position_.line};
    while (line.peek().starts_with('%'))
      statement.results.push_back(reg(line.next()));
    if (!statement.results.empty())
      line.expect("=");
    const auto *name = std::find(kOperations.begin(), kOperations.end(), line.next());
    if (name == kOperations.end())
      throw IrError("no such operation");
    const Op op = statement.op = static_cast<Op>(name - kOperations.begin());
    if (op == Op::Load || op == Op::Store || op == Op::Copy || op == Op::Dereference)
      statement.size = program_.pointer_size;
    if (op == Op::Phi)
      read_phi(line, statement);
    while (!line.done())
      if (!read_attribute(line, statement))
        statement.operands.push_back(operand(line));
    if (statement.view != View::Untyped)
      program_.trusts_types = function().trusts_types = true;
    function().blocks[block_].statements.push_back(std::move(statement));
    function().end = position_;
  }

  const std::map<Word, ObjectKind> kinds_ = {
      {"global", ObjectKind::Global},     {"local", ObjectKind::Local},
      {"heap", ObjectKind::Heap},         {"string", ObjectKind::String},
      {"function", ObjectKind::Function}, {"extern", ObjectKind::Function}};
  Program program_;
  Position position_;
  FunctionId function_;
  BlockId block_;
  std::map<Word, TypeId> types_;
  std::map<Word, ObjectId> objects_;
  std::map<FunctionId, std::map<Word, BlockId>> labels_;
  std::map<FunctionId, std::map<Word, RegisterId>> registers_;
};

} // namespace

Program parse_ir(std::string_view text) { return Parser().parse(text); }

ObjectId object_named(const Program &program, std::string_view name) {
  for (ObjectId id : program.objects.ids())
    if (program.objects[id].name == name)
      return id;
  throw IrError("no object is called " + std::string(name));
}

FunctionId function_named(const Program &program, std::string_view name) {
  const Object &object = program.objects[object_named(program, name)];
  if (object.kind != ObjectKind::Function || !object.function)
    throw IrError(std::string(name) + " has no body");
  return object.function;
}

RegisterId register_named(const Function &function, std::string_view name) {
  for (RegisterId id : function.registers.ids())
    if (const VariableId variable = function.registers[id].variable;
        variable && function.variables[variable].name == name)
      return id;
  throw IrError("no register is called " + std::string(name));
}

std::vector<Point> points_of(const Program &program, Op op) {
  std::vector<Point> points;
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      if (statement.op == op)
        points.push_back(point);
    });
  std::stable_sort(points.begin(), points.end(), [&](Point a, Point b) {
    return statement_at(program, a).position < statement_at(program, b).position;
  });
  return points;
}

} // namespace lfcpa::test
