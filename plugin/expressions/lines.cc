#include "expressions/lines.h"

#include "messages/failure.h"
#include "messages/text.h"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <map>
#include <optional>
#include <set>

namespace lfcpa::cli {
namespace {

namespace fs = std::filesystem;

/// Takes `:NUMBER` off the end of `text`.
std::optional<uint32_t> take_number(std::string_view &text) {
  const size_t colon = text.rfind(':');
  if (colon == std::string_view::npos)
    return {};
  uint32_t value = 0;
  const char *last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data() + colon + 1, last, value);
  if (error != std::errc() || end != last)
    return {};
  text = text.substr(0, colon);
  return value;
}

/// What the front end adds, such as storing the parameters, belongs to no line.
bool is_on_a_line(const Statement &statement) {
  return statement.position.file && statement.position.line != 0 && statement.origin != 0 &&
         statement.op != Op::Phi;
}

bool ends_with_path(const std::string &path, const std::string &tail) {
  return path == tail || path.ends_with("/" + tail);
}

/// How many components two paths have in common at their ends.
int common_tail(const fs::path &a, const fs::path &b) {
  int count = 0;
  for (auto x = a.end(), y = b.end(); x != a.begin() && y != b.begin() && *--x == *--y;)
    ++count;
  return count;
}

[[noreturn]] void no_such_file(const Sources &sources, const CodeLines &code,
                               const std::string &name) {
  std::map<std::string, std::set<std::string>> paths;
  std::vector<std::string> base_names;
  for (FileId file : code.lines.ids()) {
    if (code.lines[file].empty())
      continue;
    base_names.push_back(fs::path(sources.files()[file].path).filename());
    paths[base_names.back()].insert(sources.files()[file].path);
  }
  std::vector<std::string> candidates;
  for (const std::string &base_name : nearest(fs::path(name).filename(), base_names))
    candidates.insert(candidates.end(), paths[base_name].begin(), paths[base_name].end());
  throw Failure(Status::NotFound, "no source file " + in_quotes(name) + " in the program" +
                                      suggestion("files", candidates));
}

[[noreturn]] void no_code(const FileLine &where, const std::set<uint32_t> &lines) {
  if (lines.empty())
    throw Failure(Status::NotFound, "the program has no code from " + in_quotes(where.file));
  std::vector<std::string> candidates;
  const auto after = lines.upper_bound(where.line);
  if (after != lines.begin())
    candidates.push_back(where.file + ":" + std::to_string(*std::prev(after)));
  if (after != lines.end())
    candidates.push_back(where.file + ":" + std::to_string(*after));
  throw Failure(Status::NotFound, "no code at " + where.file + ":" + std::to_string(where.line) +
                                      suggestion("lines with code", candidates));
}

/// Whether, on some path, the last statement before `point` is elsewhere or there is none. A
/// `place` without a column is a whole line.
bool is_entry(const Function &function, Point point, Position place) {
  std::vector<std::pair<BlockId, size_t>> pending = {{point.block, point.index}};
  std::set<BlockId> seen;
  while (!pending.empty()) {
    const Block &block = function.blocks[pending.back().first];
    size_t end = pending.back().second;
    pending.pop_back();
    while (end > 0 && !is_on_a_line(block.statements[end - 1]))
      --end;
    if (end > 0) {
      const Position previous = block.statements[end - 1].position;
      if (previous.file != place.file || previous.line != place.line ||
          (place.column != 0 && previous.column != place.column))
        return true;
      continue;
    }
    if (block.predecessors.empty())
      return true;
    for (BlockId from : block.predecessors)
      if (seen.insert(from).second)
        pending.emplace_back(from, function.blocks[from].statements.size());
  }
  return false;
}

void find_entries(const Function &function, LineCode &code) {
  for (Point point : code.statements)
    if (is_entry(function, point, code.position))
      code.entries.push_back(point);
  // A loop that nothing enters has no entry, but still deserves an answer.
  if (code.entries.empty() && !code.statements.empty())
    code.entries.push_back(code.statements.front());
}

/// Whether every expression has the same set after the statement as before it.
bool changes_nothing(const Function &function, const Statement &statement) {
  constexpr std::array kQuiet = {Op::Nop, Op::Assign, Op::Offset, Op::And,         Op::Or,
                                 Op::Mix, Op::Cast,   Op::Load,   Op::Dereference, Op::Test};
  return std::ranges::count(kQuiet, statement.op) != 0 &&
         std::ranges::none_of(statement.results, [&](RegisterId result) {
           return result && function.registers[result].variable;
         });
}

std::optional<FileLine> read_position(std::string_view text) {
  const std::optional<uint32_t> last = take_number(text);
  const std::optional<uint32_t> line = last ? take_number(text) : std::nullopt;
  if (line.value_or(last.value_or(0)) == 0 || text.empty())
    return {};
  return FileLine{std::string(text), line.value_or(*last), line ? *last : 0};
}

} // namespace

FileLine parse_file_line(const std::string &text) {
  const std::optional<FileLine> whole = read_position(text);
  if (whole && text.find(' ') == std::string::npos)
    return *whole;
  // The position ends at the first colon, comma or space that follows its numbers.
  for (size_t end = 0; (end = text.find_first_of(":, ", end + 1)) != std::string::npos;) {
    const size_t next = text.find_first_not_of("0123456789", end + 1);
    const bool column_follows = text[end] == ':' && next > end + 1 && end + 1 < text.size() &&
                                (next == std::string::npos || text[next] == ':');
    if (const auto start = read_position(text.substr(0, end)); start && !column_follows)
      return *start;
  }
  if (whole)
    return *whole;
  throw Failure(Status::Usage, in_quotes(text) + " is not FILE:LINE, such as main.c:4");
}

CodeLines code_lines(const Program &program, const Sources &sources) {
  CodeLines code;
  std::map<std::string, FileId> by_path;
  for (FileId id : program.files.ids()) {
    const std::string &real = sources.path(id);
    code.first.push_back(
        by_path.try_emplace(real.empty() ? compiled_path(program.files[id]) : real, id)
            .first->second);
  }
  code.lines.resize(program.files.size());
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point, const Statement &statement) {
      if (is_on_a_line(statement))
        code.lines[code.first[statement.position.file]].push_back(statement.position.line);
    });
  for (std::vector<uint32_t> &lines : code.lines) {
    std::ranges::sort(lines);
    lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  }
  return code;
}

std::vector<FileId> files_named(const Sources &sources, const CodeLines &code,
                                const std::string &name) {
  const std::string given = fs::path(name).lexically_normal();
  std::error_code ignored;
  const std::string absolute = fs::absolute(name, ignored).lexically_normal();
  const std::string real = fs::canonical(name, ignored);
  // The first rule that gives any file decides.
  std::map<std::pair<int, int>, std::set<FileId>> by_rule;
  for (FileId id : sources.files().ids()) {
    const SourceFile &file = sources.files()[id];
    const std::string full = compiled_path(file), &now = sources.path(id);
    const std::string compiled = fs::path(file.path).lexically_normal();
    if (full == absolute || (!real.empty() && now == real))
      by_rule[{0, 0}].insert(code.first[id]);
    else if (compiled == given || ends_with_path(full, given) || ends_with_path(now, given))
      by_rule[{1, 0}].insert(code.first[id]);
    else if (const int shared = common_tail(full, given);
             ends_with_path(given, compiled) || (now.empty() && shared > 0))
      by_rule[{2, -shared}].insert(code.first[id]); // The sources have moved since the build.
  }
  if (by_rule.empty())
    return {};
  return {by_rule.begin()->second.begin(), by_rule.begin()->second.end()};
}

FileId find_file(const Sources &sources, const CodeLines &code, const FileLine &where) {
  const std::vector<FileId> files = files_named(sources, code, where.file);
  if (files.empty())
    no_such_file(sources, code, where.file);
  std::set<uint32_t> lines;
  std::vector<std::string> with_line;
  FileId found;
  for (FileId file : files) {
    lines.insert(code.lines[file].begin(), code.lines[file].end());
    if (std::ranges::binary_search(code.lines[file], where.line)) {
      with_line.push_back(compiled_path(sources.files()[file]));
      found = file;
    }
  }
  if (!found)
    no_code(where, lines);
  if (with_line.size() > 1)
    throw Failure(Status::NotFound, in_quotes(where.file) +
                                        " names several files; add folders to choose one of:\n" +
                                        join(with_line, "\n"));
  return found;
}

std::vector<LineCode> lines_of(const Program &program, FunctionId function) {
  std::map<Position, std::vector<Point>> by_line;
  for_each_statement(program, function, [&](Point point, const Statement &statement) {
    if (is_on_a_line(statement))
      by_line[{statement.position.file, statement.position.line}].push_back(point);
  });
  std::vector<LineCode> lines;
  for (auto &[position, points] : by_line) {
    lines.push_back({function, position, std::move(points)});
    find_entries(program.functions[function], lines.back());
  }
  return lines;
}

std::vector<LineCode> find_line(const Program &program, const CodeLines &code, FileId file,
                                uint32_t line) {
  std::vector<LineCode> found;
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      const Position at = statement.position;
      if (at.line != line || !is_on_a_line(statement) || code.first[at.file] != file)
        return;
      if (found.empty() || found.back().function != function)
        found.push_back({function, {at.file, at.line}});
      found.back().statements.push_back(point);
    });
  for (LineCode &part : found)
    find_entries(program.functions[part.function], part);
  return found;
}

LineCode at_column(const Program &program, const LineCode &line, uint32_t column) {
  const Function &function = program.functions[line.function];
  LineCode code{line.function, {line.position.file, line.position.line, column}};
  for (Point point : line.statements)
    if (statement_at(program, point).position.column == column)
      code.statements.push_back(point);
  find_entries(function, code);
  // Questions about the columns of a line then mostly meet at one point, and share statements.
  for (Point &entry : code.entries)
    while (entry.index > 0 &&
           std::ranges::binary_search(line.statements,
                                      Point{entry.function, entry.block, entry.index - 1}) &&
           changes_nothing(function, function.blocks[entry.block].statements[entry.index - 1]))
      --entry.index;
  return code;
}

uint32_t nearest_column(const std::vector<uint32_t> &columns, uint32_t wanted) {
  if (wanted == 0 || columns.empty())
    return 0;
  return std::ranges::min(columns, {}, [&](uint32_t column) {
    return std::pair(column > wanted ? column - wanted : wanted - column, column);
  });
}

} // namespace lfcpa::cli
