#include "answers/questions.h"

#include "expressions/written.h"
#include "ir/type_queries.h"
#include "messages/failure.h"
#include "messages/progress.h"
#include "report/spelling.h"
#include "report/uses.h"

#include <algorithm>

namespace lfcpa::cli {
namespace {

/// Expressions by their column, which is 0 for the whole line.
using Texts = std::set<std::pair<uint32_t, std::string>>;

/// One line of one file, in all the functions that have it.
struct Line {
  std::vector<LineCode> parts;
  Texts texts;
};

void sort_unique(std::vector<uint32_t> &numbers) {
  std::ranges::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
}

class Poser {
public:
  Poser(Loaded &loaded, Model model, Sources &sources)
      : loaded_(loaded), program_(loaded.program), sources_(sources), names_(program_, model),
        insertions_(program_), posed_{code_lines(program_, sources)} {}

  void ask(const Question &question) {
    const FileId file = find_file(sources_, posed_.code, question.where);
    std::vector<LineCode> parts = find_line(program_, posed_.code, file, question.where.line);
    std::vector<uint32_t> columns;
    for (const LineCode &part : parts) {
      std::ranges::copy(note_columns(part), std::back_inserter(columns));
      Texts ignored;
      if (!question.expression)
        watch_reads(Spelling(program_, names_, part.function), part, ignored);
    }
    if (!question.expression)
      return;
    parts = narrowed(parts, nearest_column(columns, question.where.column));
    // Where functions share a line, as with a lambda, the expression need only make sense in one.
    Scope scope(loaded_, true);
    std::vector<Failure> failures;
    for (const LineCode &part : parts) {
      try {
        watch_expression(scope, part, *question.expression,
                         question.place ? Wish::Place : Wish::Value, insertions_);
      } catch (const Failure &failure) {
        failures.push_back(failure);
      }
    }
    if (failures.size() == parts.size())
      throw Failure(failures.front());
  }

  void ask_everything() {
    std::map<Position, Line> lines;
    for (FunctionId function : program_.functions.ids()) {
      const Spelling spelling(program_, names_, function);
      watch_parameters(function);
      for (LineCode &part : lines_of(program_, function)) {
        Line &line = lines[{posed_.code.first[part.position.file], part.position.line}];
        note_columns(part);
        watch_reads(spelling, part, line.texts);
        watch_assignments(spelling, part, line.texts);
        line.parts.push_back(std::move(part));
      }
    }
    Scope scope(loaded_, false);
    for (auto &[position, line] : lines) {
      add_written(position, line.texts);
      for (const auto &[column, text] : line.texts)
        try_text(scope, narrowed(line.parts, column), text);
    }
  }

  Posed finish() {
    posed_.watches = insertions_.apply();
    return std::move(posed_);
  }

private:
  bool is_pointer(TypeId type) const { return is_kind(program_, type, TypeKind::Pointer); }

  const std::vector<uint32_t> &note_columns(const LineCode &part) {
    std::vector<uint32_t> columns;
    for (Point point : part.statements)
      if (const uint32_t column = statement_at(program_, point).position.column; column != 0)
        columns.push_back(column);
    sort_unique(columns);
    return posed_.lines.emplace_back(LineColumns{part.function, part.position, columns}).columns;
  }

  std::vector<LineCode> narrowed(const std::vector<LineCode> &parts, uint32_t column) const {
    if (column == 0)
      return parts;
    std::vector<LineCode> result;
    for (const LineCode &part : parts)
      if (LineCode operation = at_column(program_, part, column); !operation.statements.empty())
        result.push_back(std::move(operation));
    return result;
  }

  static void suggest(const std::string &text, Position at, Texts &texts) {
    texts.emplace(0, expression_key(text));
    texts.emplace(at.column, expression_key(text));
  }

  void watch(Aspect aspect, Point before, Operand pointer, const std::string &text, TypeId type,
             Position at) {
    insertions_.watch(before, pointer, {aspect, expression_key(text), text, type, at});
  }

  /// The pointer variables that a line reads, the pointers that it loads, and whatever else it
  /// goes through or calls. Each is watched where it is used, which can be after a change.
  void watch_reads(const Spelling &spelling, const LineCode &code, Texts &texts) {
    const Function &function = program_.functions[code.function];
    for (Point point : code.statements) {
      const Statement &statement = statement_at(program_, point);
      const Position at = statement.position;
      const bool followed = statement.op == Op::Dereference || statement.op == Op::Call;
      for (const Operand &operand : statement.operands) {
        if (!operand.reg())
          continue;
        const Register reg = function.registers[operand.reg()];
        const TypeId type = spelling.type(operand);
        if ((reg.variable && is_pointer(type)) ||
            (followed && &operand == statement.operands.data())) {
          const std::string text = spelling.value(operand);
          watch(Aspect::Read, point, operand, text, type ? type : reg.type, at);
          suggest(text, at, texts);
        }
      }
      if (statement.op != Op::Load)
        continue;
      const Designator loaded = spelling.accessed(statement);
      suggest(loaded.text, at, texts);
      if (is_pointer(statement.type))
        watch(Aspect::Read, {point.function, point.block, point.index + 1},
              Operand::of(statement.results.front()), loaded.text,
              is_pointer(loaded.type) ? loaded.type : statement.type, at);
    }
  }

  void watch_assignments(const Spelling &spelling, const LineCode &code, Texts &texts) {
    const Function &function = program_.functions[code.function];
    for (Point point : code.statements) {
      const Statement &statement = statement_at(program_, point);
      const Position at = statement.position;
      if (statement.op == Op::Store && !ends_scope(statement)) {
        const Designator target = spelling.accessed(statement);
        suggest(target.text, at, texts);
        if (is_pointer(statement.type))
          watch(Aspect::Assigned, point, statement.operands[1], target.text,
                is_pointer(target.type) ? target.type : statement.type, at);
      }
      for (RegisterId result : statement.results)
        if (const Operand value = Operand::of(result);
            result && function.registers[result].variable && is_pointer(spelling.type(value))) {
          watch(Aspect::Assigned, {point.function, point.block, point.index + 1}, value,
                spelling.value(value), spelling.type(value), at);
          suggest(spelling.value(value), at, texts);
        }
    }
  }

  void watch_parameters(FunctionId id) {
    const Function &function = program_.functions[id];
    for (RegisterId parameter : function.parameters) {
      if (!parameter || !function.registers[parameter].variable)
        continue;
      const Variable &variable = function.variables[function.registers[parameter].variable];
      if (variable.position.file && is_pointer(variable.type))
        watch(Aspect::Assigned, {id, BlockId(0), 0}, Operand::of(parameter), variable.name,
              variable.type, variable.position);
    }
  }

  /// The text only suggests questions, so it does no harm if it has changed since the build.
  void add_written(Position position, Texts &texts) {
    const auto &source = sources_.lines(position.file);
    if (!source || position.line > source->size())
      return;
    const std::string_view text = (*source)[position.line - 1];
    for (const Written &written : written_expressions(text))
      texts.emplace(0, expression_key(text.substr(written.begin, written.end - written.begin)));
  }

  /// Most texts come again and again, and to refuse one is slow.
  const std::optional<Expression> &parsed(const std::string &text) {
    const auto [entry, fresh] = parsed_.try_emplace(text);
    try {
      if (fresh)
        entry->second = parse_expression(text);
    } catch (const Failure &) {
      entry->second.reset();
    }
    return entry->second;
  }

  void try_text(Scope &scope, const std::vector<LineCode> &parts, const std::string &text) {
    const std::optional<Expression> &expression = parsed(text);
    for (const LineCode &part : parts) {
      const auto is_known = [&](const Term &term) {
        return term.kind != Term::Kind::Name || scope.may_know(part, term.name);
      };
      try {
        if (expression && std::ranges::all_of(expression->terms, is_known))
          watch_expression(scope, part, *expression, Wish::Both, insertions_);
      } catch (const Failure &) {
        continue; // Whoever asks this gets the error then.
      }
    }
  }

  Loaded &loaded_;
  Program &program_;
  Sources &sources_;
  Names names_;
  Insertions insertions_;
  Posed posed_;
  std::unordered_map<std::string, std::optional<Expression>> parsed_;
};

} // namespace

Posed pose(Loaded &loaded, Model model, Sources &sources, const std::optional<Question> &question,
           bool everything) {
  const Progress progress("preparing the questions");
  Poser poser(loaded, model, sources);
  if (question)
    poser.ask(*question);
  if (everything)
    poser.ask_everything();
  return poser.finish();
}

} // namespace lfcpa::cli
