#include "ir/format/payload.h"

#include "ir/format.h"
#include "ir/format/codes.h"
#include "ir/format/frame.h"
#include "ir/validate.h"
#include "unit_generated.h"

#include <algorithm>

namespace lfcpa {
namespace {

constexpr uint32_t kSpecialsLeftOut = kSpecialObjects - wire::kSpecials.size();

class Encoder {
public:
  std::string run(const Program &unit) {
    for (const SourceFile &file : unit.files) {
      const uint32_t path = text(file.path);
      files_.emplace_back(path, text(file.directory));
      checksums_.push_back(file.checksum);
    }
    if (std::ranges::count(checksums_, 0) == std::ssize(checksums_))
      checksums_.clear();
    for (const Type &type : unit.types)
      add(type);
    for (size_t index = kSpecialObjects; index < unit.objects.size(); ++index)
      add(unit.objects[ObjectId(index)]);
    for (const Function &function : unit.functions)
      add(function);
    return finish(unit);
  }

private:
  template <class Value, size_t Count>
  static uint8_t code(const std::array<Value, Count> &codes, Value value) {
    const auto found = std::ranges::find(codes, value);
    if (found == codes.end())
      throw FormatError("the unit holds a value that the format has no number for");
    return static_cast<uint8_t>(found - codes.begin());
  }

  static uint32_t code(ObjectId object) {
    if (!object)
      return object.index;
    return object.index < kSpecialObjects ? code(wire::kSpecials, object)
                                          : object.index - kSpecialsLeftOut;
  }

  static wire::Position code(Position position) {
    return {position.file.index, position.line, position.column};
  }

  static wire::Offsets code(const Offsets &offsets) {
    return {offsets.first,        offsets.stride,     offsets.span,
            offsets.inner_stride, offsets.inner_span, code(wire::kSpreads, offsets.spread)};
  }

  static uint32_t count(const auto &list) { return static_cast<uint32_t>(list.size()); }

  uint32_t text(const std::string &name) {
    text_ += name;
    return count(name);
  }

  void add_ids(const auto &list) {
    for (auto id : list)
      ids_.push_back(id.index);
  }

  void add(const Type &type) {
    types_.emplace_back(type.size, text(type.name), type.target.index, count(type.members),
                        code(wire::kTypeKinds, type.kind));
    for (const Member &member : type.members)
      members_.emplace_back(member.offset, text(member.name), member.type.index);
  }

  void add(const Object &object) {
    uint8_t flags = 0;
    for (size_t bit = 0; bit < wire::kObjectFlags.size(); ++bit)
      flags |= object.*wire::kObjectFlags[bit] ? 1 << bit : 0;
    const uint32_t name = text(object.name);
    objects_.emplace_back(
        object.size, object.alignment, code(object.position), name, text(object.symbol),
        object.type.index, object.function.index, code(object.alias_of), code(object.fill),
        count(object.initializers), code(wire::kObjectKinds, object.kind),
        code(wire::kLinkages, object.linkage), code(wire::kPurities, object.purity), flags);
    for (const Initializer &initializer : object.initializers)
      initializers_.emplace_back(initializer.offset, initializer.size,
                                 code(initializer.target_offsets), code(initializer.target));
  }

  void add(const Statement &statement) {
    const auto flag = [](bool set, uint8_t bit) { return set ? bit : 0; };
    const int flags =
        flag(statement.weak, wire::kWeak) | flag(statement.bytewise, wire::kBytewise) |
        flag(statement.declared_pointers, wire::kDeclaredPointers) |
        flag(statement.writes, wire::kWrites) | flag(statement.nothrow, wire::kNothrow) |
        flag(statement.allocates, wire::kAllocates) | flag(statement.by_operand, wire::kByOperand);
    const bool has_step = statement.step != Step{};
    statements_.emplace_back(statement.size, code(statement.position), statement.origin,
                             statement.type.index, count(statement.results),
                             count(statement.operands), code(wire::kOps, statement.op), flags,
                             has_step);
    paths_.push_back(statement.within.index);
    if (has_step)
      steps_.emplace_back(code(statement.step.by), statement.step.arithmetic);
    add_ids(statement.results);
    for (Operand operand : statement.operands)
      operands_.emplace_back(operand.value,
                             operand.object() ? code(operand.object()) : operand.index,
                             code(wire::kOperandKinds, operand.kind));
  }

  void add(const Function &function) {
    functions_.emplace_back(code(function.end), code(function.object), function.variadic.index,
                            function.constructor, function.destructor, count(function.parameters),
                            count(function.registers), count(function.variables),
                            count(function.blocks));
    aliasing_.push_back(code(wire::kAliasings, function.aliasing));
    add_ids(function.parameters);
    for (const Register &reg : function.registers)
      registers_.emplace_back(reg.type.index, reg.variable.index);
    for (const Variable &variable : function.variables)
      variables_.emplace_back(code(variable.position), text(variable.name), variable.type.index,
                              variable.last_line, code(variable.object));
    for (const Block &block : function.blocks) {
      blocks_.emplace_back(count(block.successors), count(block.on_throw), count(block.on_jump),
                           count(block.predecessors), count(block.statements));
      for (const auto *edges :
           {&block.successors, &block.on_throw, &block.on_jump, &block.predecessors})
        add_ids(*edges);
      for (const Statement &statement : block.statements)
        add(statement);
    }
  }

  std::string finish(const Program &unit) {
    const auto bytes = [](const auto &...columns) {
      return (... + (columns.size() * sizeof columns[0]));
    };
    const size_t size = bytes(text_, ids_, files_, types_, members_, objects_, initializers_,
                              functions_, registers_, variables_, blocks_, statements_, steps_,
                              operands_, paths_, aliasing_, checksums_);
    check_payload_size(size);
    flatbuffers::FlatBufferBuilder builder(size + 1024);
    const auto column = [&](const auto &records) { return builder.CreateVectorOfStructs(records); };
    // Braces fix the order of evaluation.
    const std::tuple columns{builder.CreateString(text_),
                             builder.CreateVector(ids_),
                             column(files_),
                             column(types_),
                             column(members_),
                             column(objects_),
                             column(initializers_),
                             column(functions_),
                             column(registers_),
                             column(variables_),
                             column(blocks_),
                             column(statements_),
                             column(steps_),
                             column(operands_),
                             builder.CreateVector(paths_),
                             builder.CreateVector(aliasing_),
                             checksums_.empty()
                                 ? flatbuffers::Offset<flatbuffers::Vector<uint32_t>>()
                                 : builder.CreateVector(checksums_)};
    builder.Finish(std::apply(
        [&](auto... all) {
          return wire::CreateUnit(builder, static_cast<uint8_t>(unit.pointer_size),
                                  unit.null_is_valid, all...);
        },
        columns));
    return {reinterpret_cast<const char *>(builder.GetBufferPointer()), builder.GetSize()};
  }

  std::string text_;
  std::vector<uint32_t> ids_;
  std::vector<wire::File> files_;
  std::vector<wire::Type> types_;
  std::vector<wire::Member> members_;
  std::vector<wire::Object> objects_;
  std::vector<wire::Initializer> initializers_;
  std::vector<wire::Function> functions_;
  std::vector<wire::Register> registers_;
  std::vector<wire::Variable> variables_;
  std::vector<wire::Block> blocks_;
  std::vector<wire::Statement> statements_;
  std::vector<wire::Step> steps_;
  std::vector<wire::Operand> operands_;
  std::vector<uint32_t> paths_;
  std::vector<uint8_t> aliasing_;
  std::vector<uint32_t> checksums_;
};

/// Hands out the records of a column in order.
template <class Record>
class Column {
public:
  explicit Column(const flatbuffers::Vector<const Record *> *records) : records_(records) {
    // FlatBuffers' verifier checks only the alignment of the length.
    if (left() != 0 && reinterpret_cast<uintptr_t>(records->Data()) % alignof(Record) != 0)
      throw FormatError("a column is misaligned");
  }

  uint32_t left() const { return records_->size() - next_; }

  const Record &take() {
    expect(1);
    return *records_->Get(next_++);
  }

  /// Fills `list` with what `decode` makes of the next `count` records.
  template <class List, class Decode>
  void take(uint32_t count, List &list, Decode decode) {
    expect(count);
    list.reserve(list.size() + count);
    for (uint32_t index = 0; index < count; ++index)
      list.push_back(decode(take()));
  }

private:
  void expect(uint32_t count) const {
    if (count > left())
      throw FormatError("a list runs past the end of its column");
  }

  const flatbuffers::Vector<const Record *> *records_;
  uint32_t next_ = 0;
};

class Decoder {
public:
  explicit Decoder(const wire::Unit &unit)
      : unit_(unit), text_(unit.text()->c_str(), unit.text()->size()), members_(unit.members()),
        initializers_(unit.initializers()), registers_(unit.registers()),
        variables_(unit.variables()), blocks_(unit.blocks()), statements_(unit.statements()),
        steps_(unit.steps()), operands_(unit.operands()) {}

  Program run() {
    Program program;
    program.pointer_size = unit_.pointer_size();
    program.null_is_valid = unit_.null_is_valid();
    take_all(Column(unit_.files()), program.files);
    take_all(Column(unit_.types()), program.types);
    take_all(Column(unit_.objects()), program.objects);
    take_all(Column(unit_.functions()), program.functions);
    return program;
  }

private:
  template <class Record, class List>
  void take(Column<Record> &column, uint32_t count, List &list) {
    column.take(count, list, [this](const Record &record) { return this->decode(record); });
  }

  template <class Record, class List>
  void take_all(Column<Record> column, List &list) {
    take(column, column.left(), list);
  }

  template <class List>
  void take_ids(uint32_t count, List &list) {
    if (count > unit_.ids()->size() - next_id_)
      throw FormatError("a list runs past the end of its column");
    for (uint32_t index = 0; index < count; ++index)
      list.emplace_back(unit_.ids()->Get(next_id_++));
  }

  /// The next entry of a column that format 1 lacks.
  template <class Number>
  static Number take_optional(const flatbuffers::Vector<Number> *column, uint32_t &next,
                              Number absent) {
    if (column == nullptr)
      return absent;
    if (next >= column->size())
      throw FormatError("a list runs past the end of its column");
    return column->Get(next++);
  }

  std::string text(uint32_t length) {
    if (length > text_.size())
      throw FormatError("a name runs past the end of the text");
    return std::string(std::exchange(text_, text_.substr(length)).substr(0, length));
  }

  template <class Value, size_t Count>
  static Value decode(const std::array<Value, Count> &codes, uint32_t code) {
    if (code >= Count)
      throw FormatError("a kind or operation has the unknown number " + std::to_string(code));
    return codes[code];
  }

  /// Numbers too large to move up are no object's either way.
  static ObjectId object(uint32_t code) {
    if (code < wire::kSpecials.size())
      return wire::kSpecials[code];
    return ObjectId(code < INT32_MAX ? code + kSpecialsLeftOut : code);
  }

  static Position decode(const wire::Position &at) {
    return {FileId(at.file()), at.line(), at.column()};
  }

  static Offsets decode(const wire::Offsets &offsets) {
    return {offsets.first(),        offsets.stride(),     offsets.span(),
            offsets.inner_stride(), offsets.inner_span(), decode(wire::kSpreads, offsets.spread())};
  }

  SourceFile decode(const wire::File &file) {
    return {text(file.path()), text(file.directory()),
            take_optional(unit_.checksums(), next_file_, uint32_t{0})};
  }

  Member decode(const wire::Member &member) {
    return {text(member.name()), member.offset(), TypeId(member.type())};
  }

  Type decode(const wire::Type &record) {
    Type type{decode(wire::kTypeKinds, record.kind()), text(record.name()), record.size(),
              TypeId(record.target())};
    take(members_, record.members(), type.members);
    return type;
  }

  static Initializer decode(const wire::Initializer &record) {
    return {record.offset(), record.size(), object(record.target()),
            decode(record.target_offsets())};
  }

  Object decode(const wire::Object &record) {
    Object result{.kind = decode(wire::kObjectKinds, record.kind()),
                  .name = text(record.name()),
                  .symbol = text(record.symbol()),
                  .position = decode(record.position()),
                  .type = TypeId(record.type()),
                  .size = record.size(),
                  .alignment = record.alignment(),
                  .function = FunctionId(record.function()),
                  .alias_of = object(record.alias_of()),
                  .linkage = decode(wire::kLinkages, record.linkage()),
                  .purity = decode(wire::kPurities, record.purity()),
                  .fill = object(record.fill())};
    for (size_t bit = 0; bit < wire::kObjectFlags.size(); ++bit)
      result.*wire::kObjectFlags[bit] = (record.flags() >> bit & 1) != 0;
    take(initializers_, record.initializers(), result.initializers);
    return result;
  }

  static Register decode(const wire::Register &record) {
    return {TypeId(record.type()), VariableId(record.variable())};
  }

  Variable decode(const wire::Variable &record) {
    return {text(record.name()), TypeId(record.type()), decode(record.position()),
            record.last_line(), object(record.object())};
  }

  static Operand decode(const wire::Operand &record) {
    const Operand::Kind kind = decode(wire::kOperandKinds, record.kind());
    if (kind == Operand::Kind::Register)
      return Operand::of(RegisterId(record.index()));
    return kind == Operand::Kind::Address ? Operand::address(object(record.index()), record.value())
                                          : Operand::integer(record.value());
  }

  Statement decode(const wire::Statement &record) {
    const auto flag = [&](uint8_t bit) { return (record.flags() & bit) != 0; };
    Statement statement{.op = decode(wire::kOps, record.op()),
                        .weak = flag(wire::kWeak),
                        .bytewise = flag(wire::kBytewise),
                        .declared_pointers = flag(wire::kDeclaredPointers),
                        .by_operand = flag(wire::kByOperand),
                        .writes = flag(wire::kWrites),
                        .nothrow = flag(wire::kNothrow),
                        .allocates = flag(wire::kAllocates),
                        .position = decode(record.position()),
                        .origin = record.origin(),
                        .type = TypeId(record.type()),
                        .within = TypeId(take_optional(unit_.paths(), next_path_, TypeId::kNone)),
                        .size = record.size()};
    if (record.has_step() != 0) {
      const wire::Step &step = steps_.take();
      statement.step = {decode(step.by()), step.arithmetic()};
    }
    take_ids(record.results(), statement.results);
    take(operands_, record.operands(), statement.operands);
    return statement;
  }

  Block decode(const wire::Block &record) {
    Block block;
    take_ids(record.successors(), block.successors);
    take_ids(record.on_throw(), block.on_throw);
    take_ids(record.on_jump(), block.on_jump);
    take_ids(record.predecessors(), block.predecessors);
    take(statements_, record.statements(), block.statements);
    return block;
  }

  Function decode(const wire::Function &record) {
    Function function{.object = object(record.object()),
                      .end = decode(record.end()),
                      .variadic = RegisterId(record.variadic()),
                      .constructor = record.constructor(),
                      .destructor = record.destructor()};
    function.aliasing =
        decode(wire::kAliasings, take_optional(unit_.aliasing(), next_function_, uint8_t{0}));
    take_ids(record.parameters(), function.parameters);
    take(registers_, record.registers(), function.registers);
    take(variables_, record.variables(), function.variables);
    take(blocks_, record.blocks(), function.blocks);
    return function;
  }

  const wire::Unit &unit_;
  std::string_view text_;
  uint32_t next_id_ = 0;
  uint32_t next_file_ = 0;
  uint32_t next_path_ = 0;
  uint32_t next_function_ = 0;
  Column<wire::Member> members_;
  Column<wire::Initializer> initializers_;
  Column<wire::Register> registers_;
  Column<wire::Variable> variables_;
  Column<wire::Block> blocks_;
  Column<wire::Statement> statements_;
  Column<wire::Step> steps_;
  Column<wire::Operand> operands_;
};

} // namespace

std::string encode_payload(const Program &unit) { return Encoder().run(unit); }

Program decode_payload(std::string_view payload) {
  const auto *bytes = reinterpret_cast<const uint8_t *>(payload.data());
  flatbuffers::Verifier verifier(bytes, payload.size());
  if (!wire::VerifyUnitBuffer(verifier))
    throw FormatError("its contents are not a unit");
  Program unit = Decoder(*wire::GetUnit(bytes)).run();
  if (const auto defect = find_defect(unit))
    throw FormatError(*defect);
  return unit;
}

} // namespace lfcpa
