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

fs::path full_path(const SourceFile &file) {
  return (fs::path(file.directory) / file.path).lexically_normal();
}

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

template <class Visit>
void for_each_line_statement(const Program &program, Visit visit) {
  for (FunctionId function : program.functions.ids())
    for_each_statement(program, function, [&](Point point, const Statement &statement) {
      if (is_on_a_line(statement))
        visit(point, statement.position);
    });
}

bool ends_with_path(const std::string &path, const std::string &tail) {
  return path == tail || path.ends_with("/" + tail);
}

/// The full paths that `name` stands for, by the first rule that gives any.
std::set<std::string> matching_paths(const Program &program, const std::string &name) {
  const std::string given = fs::path(name).lexically_normal();
  std::error_code ignored;
  const std::string absolute = fs::absolute(name, ignored).lexically_normal();
  std::map<int, std::set<std::string>> by_rule;
  for (const SourceFile &file : program.files) {
    const std::string full = full_path(file);
    const std::string compiled = fs::path(file.path).lexically_normal();
    if (full == absolute)
      by_rule[0].insert(full);
    else if (compiled == given || ends_with_path(full, given))
      by_rule[1].insert(full);
    else if (ends_with_path(given, compiled))
      by_rule[2].insert(full); // The sources have moved since the build.
  }
  return by_rule.empty() ? std::set<std::string>() : by_rule.begin()->second;
}

[[noreturn]] void no_such_file(const Program &program, const std::string &name) {
  std::set<FileId> with_code;
  for_each_line_statement(program, [&](Point, Position at) { with_code.insert(at.file); });
  std::map<std::string, std::set<std::string>> paths;
  std::vector<std::string> base_names;
  for (FileId file : with_code) {
    base_names.push_back(fs::path(program.files[file].path).filename());
    paths[base_names.back()].insert(program.files[file].path);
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

/// Whether, on some path, the last statement before `point` is on another line or there is none.
bool is_entry(const Function &function, Point point, Position line) {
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
      if (previous.file != line.file || previous.line != line.line)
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

} // namespace

FileLine parse_file_line(const std::string &text) {
  std::string_view file = text;
  const std::optional<uint32_t> last = take_number(file);
  const uint32_t line = take_number(file).value_or(last.value_or(0));
  if (line == 0 || file.empty())
    throw Failure(Status::Usage, in_quotes(text) + " is not FILE:LINE, such as main.c:4");
  return {std::string(file), line};
}

std::vector<LineCode> find_line(const Program &program, const FileLine &where) {
  const std::set<std::string> paths = matching_paths(program, where.file);
  if (paths.empty())
    no_such_file(program, where.file);
  Table<FileId, bool> matches;
  for (const SourceFile &file : program.files)
    matches.push_back(paths.contains(full_path(file)));

  std::vector<LineCode> found;
  std::set<uint32_t> lines;
  std::set<std::string> with_line;
  for_each_line_statement(program, [&](Point point, Position at) {
    if (!matches[at.file])
      return;
    lines.insert(at.line);
    if (at.line != where.line)
      return;
    if (found.empty() || found.back().function != point.function) {
      found.push_back({point.function, {at.file, at.line}});
      with_line.insert(full_path(program.files[at.file]));
    }
    found.back().statements.push_back(point);
    if (is_entry(program.functions[point.function], point, at))
      found.back().entries.push_back(point);
  });
  if (found.empty())
    no_code(where, lines);
  if (with_line.size() > 1)
    throw Failure(Status::NotFound, in_quotes(where.file) +
                                        " names several files; add folders to choose one of:\n" +
                                        join({with_line.begin(), with_line.end()}, "\n"));
  // A loop that nothing enters has no entry, but still deserves an answer.
  for (LineCode &code : found)
    if (code.entries.empty())
      code.entries.push_back(code.statements.front());
  return found;
}

} // namespace lfcpa::cli
