#include "ir/library/user_models.h"

#include "ir/library/catalog.h"
#include "ir/library/vocabulary.h"
#include "ir/prepare.h"

#include <algorithm>
#include <cctype>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <utility>

namespace lfcpa {
namespace {

constexpr size_t kMaxBytes = size_t{16} << 20;
constexpr size_t kMaxNames = 100'000;
constexpr std::string_view kBlank = " \t\n";
constexpr size_t kNone = std::string_view::npos;

std::string read_file(const std::string &path) {
  const auto fail = [&](const std::string &why) {
    return BadOption("cannot read the models in " + path + ": " + why);
  };
  const auto close = [](FILE *file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  if (!file)
    throw fail(std::strerror(errno));
  std::string bytes;
  for (int byte = 0; (byte = std::fgetc(file.get())) != EOF;) {
    if (bytes.size() == kMaxBytes)
      throw fail("the file is larger than 16 MB");
    bytes += static_cast<char>(byte);
  }
  if (std::ferror(file.get()) != 0)
    throw fail(std::strerror(errno));
  return bytes;
}

/// Names and actions are ASCII, so any other character of UTF-16 becomes one byte that is not.
std::string narrowed(std::string_view bytes, size_t low) {
  std::string text;
  for (size_t at = 0; at + 1 < bytes.size(); at += 2)
    text += bytes[at + 1 - low] == 0 && (bytes[at + low] & 0x80) == 0 ? bytes[at + low] : '\xff';
  return text;
}

/// Without a byte-order mark, with lines that end in `\n`, and with spaces for the comments.
std::string plain_text(std::string bytes) {
  if (bytes.starts_with("\xef\xbb\xbf"))
    bytes.erase(0, 3);
  else if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff"))
    bytes = narrowed(std::string_view(bytes).substr(2), bytes[0] == '\xff' ? 0 : 1);
  std::string text;
  bool comment = false;
  for (size_t at = 0; at < bytes.size(); ++at) {
    if (bytes.compare(at, 2, "\r\n") == 0)
      continue;
    const char letter = bytes[at] == '\r' ? '\n' : bytes[at];
    comment = letter != '\n' && (comment || letter == '#');
    text += comment ? ' ' : letter;
  }
  return text;
}

/// The colon that ends a row's names, which those of C++'s `::` do not.
size_t colon_in(std::string_view line) {
  size_t at = line.find(':');
  while (at != kNone && line.substr(at).starts_with("::"))
    at = line.find(':', at + 2);
  return at;
}

void check_characters(std::string_view text) {
  for (const char &letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (code == 0)
      throw BadModel(&letter, "this is a null byte; save the file as UTF-8");
    if (code > '~' || (code < ' ' && kBlank.find(letter) == kNone))
      throw BadModel(&letter, "only a comment can hold a character that is not printable ASCII");
  }
}

std::vector<std::string> names_in(std::string_view text) {
  std::string names;
  const char *brace = nullptr;
  size_t count = 1;
  size_t choices = 1;
  for (const char &letter : text) {
    const bool blank = kBlank.find(letter) != kNone;
    if (letter == '{' || letter == '}') {
      if ((letter == '{') == (brace != nullptr))
        throw BadModel(&letter, letter == '{' ? "braces cannot be nested" : "this '}' has no '{'");
      brace = letter == '{' ? &letter : nullptr;
      count *= std::exchange(choices, 1);
    } else if (letter == ',' && brace != nullptr) {
      ++choices;
    } else if (blank || letter == ',') {
      if (brace == nullptr && !names.empty() && names.back() != ' ') {
        names += ' ';
        count = 1;
      }
      continue;
    } else if (std::isalnum(letter) == 0 && std::string_view("_:.$~*").find(letter) == kNone) {
      throw BadModel(&letter, std::string("a function's name cannot hold '") + letter + "'");
    }
    if (count > kMaxNames)
      throw BadModel(&letter, "these braces give too many names");
    names += letter;
  }
  if (brace != nullptr)
    throw BadModel(brace, "this '{' has no '}'");
  if (names.empty())
    throw BadModel(text.data(), "expected the name of a function before ':'");
  return expand_names(names);
}

/// A line with a colon starts a row, which runs on over the lines without one.
std::vector<std::string_view> rows_in(std::string_view text) {
  std::vector<std::string_view> rows;
  while (!text.empty()) {
    const size_t start = text.find_first_not_of(kBlank);
    if (start == kNone)
      break;
    text.remove_prefix(start);
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size());
    if (colon_in(line) != kNone)
      rows.push_back(line);
    else if (!rows.empty() && line.data()[-1] != '\n')
      rows.back() = {rows.back().data(), text.data()};
    else
      throw BadModel(line.data(), "expected 'NAME: ACTIONS'; indent a line that continues a model");
  }
  return rows;
}

/// Gives `FILE:LINE:COLUMN` for places in a text, asked in the order in which they come.
class Locator {
public:
  Locator(std::string path, const char *text) : path_(std::move(path)), at_(text) {}

  std::string operator()(const char *place) {
    for (; at_ < place; ++at_) {
      line_ += *at_ == '\n' ? 1 : 0;
      column_ = *at_ == '\n' ? 1 : column_ + 1;
    }
    return path_ + ":" + std::to_string(line_) + ":" + std::to_string(column_);
  }

private:
  std::string path_;
  const char *at_;
  size_t line_ = 1;
  size_t column_ = 1;
};

} // namespace

bool is_named(const Object &function, std::string_view name) {
  const auto matches = [&](std::string_view own) {
    return name.ends_with('*') ? own.starts_with(name.substr(0, name.size() - 1)) : own == name;
  };
  return function.kind == ObjectKind::Function && !name.empty() &&
         (matches(function.name) || matches(function.symbol));
}

UserModels::UserModels(const std::vector<std::string> &paths) {
  for (const std::string &path : paths) {
    const std::string &text = texts_.emplace_back(plain_text(read_file(path)));
    if (text.find_first_not_of(kBlank) == kNone)
      empty_files_.push_back(path);
    Locator locate(path, text.data());
    try {
      check_characters(text);
      for (std::string_view row : rows_in(text)) {
        const size_t colon = colon_in(row);
        models_.push_back({names_in(row.substr(0, colon)), locate(row.data()),
                           parse_actions(row.substr(colon + 1))});
        check_actions(models_.back().actions);
      }
    } catch (const BadModel &mistake) {
      throw BadOption(locate(mistake.at) + ": " + mistake.what());
    }
  }
}

} // namespace lfcpa
