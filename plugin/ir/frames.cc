#include "ir/frames.h"

#include "ir/format.h"

#include <boost/crc.hpp>
#include <map>
#include <sstream>

namespace lfcpa {
namespace {

constexpr uint32_t kFramesVersion = 1;
constexpr std::string_view kHeader = "lfcpa-frames";
constexpr uint64_t kMostBytes = uint64_t{1} << 56;

uint32_t checksum(std::string_view text) {
  boost::crc_32_type crc;
  crc.process_bytes(text.data(), text.size());
  return crc.checksum();
}

[[noreturn]] void refuse_frames(const std::string &why) {
  throw FormatError(std::string("the ") + kFramesSectionName + " section " + why);
}

/// C++ symbols are long and repeat, so each text is written once and then named by its number.
class FramesWriter {
public:
  std::string write(const Frames &frames) {
    line("unit", frames.unit, frames.final, frames.interruption.pushed, frames.interruption.saved);
    for (const CompiledFunction &function : frames.functions) {
      line("function", function.name, function.binding, function.bytes, function.doubt);
      for (const CompiledCall &call : function.calls)
        line("call", call.form, call.tail, call.symbol);
    }
    for (const CompiledAlias &alias : frames.aliases)
      line("alias", alias.name, alias.binding, alias.target);
    for (const auto &[outer, inner] : frames.inlined)
      line("inlined", outer, inner);
    for (const CompiledName &name : frames.folded)
      line("folded", name);
    const std::string body = texts_ + lines_;
    return std::string(kHeader) + field(kFramesVersion) + field(checksum(body)) + '\n' + body +
           '\0';
  }

private:
  template <class... Fields>
  void line(const char *key, const Fields &...fields) {
    lines_ += key;
    ((lines_ += field(fields)), ...);
    lines_ += '\n';
  }

  template <class Number>
  static std::string field(Number number) {
    return ' ' + std::to_string(static_cast<uint64_t>(number));
  }

  std::string field(const std::string &text) {
    const auto [entry, fresh] = numbers_.try_emplace(text, numbers_.size());
    if (fresh)
      texts_ += "text " + text.substr(0, text.find('\n')) + '\n';
    return field(entry->second);
  }

  std::string field(const CompiledName &name) {
    const std::string symbol = field(name.symbol);
    return symbol + field(name.name) + field(name.line);
  }

  std::map<std::string, size_t> numbers_;
  std::string texts_;
  std::string lines_;
};

class FramesReader {
public:
  explicit FramesReader(std::string_view record) : in_(std::string(record)) {
    if (std::string header; !(in_ >> header) || header != kHeader)
      refuse_frames("is damaged: a record has no header");
    if (const uint64_t version = number(kMostBytes); version != kFramesVersion)
      refuse_frames("has version " + std::to_string(version) +
                    ", which this lfcpa does not read; upgrade lfcpa, or rebuild with its plugin");
    if (number(UINT32_MAX) != checksum(record.substr(record.find('\n') + 1)))
      refuse_frames("is damaged: a checksum does not match");
  }

  Frames read() {
    for (std::string key; in_ >> key;)
      read_line(key);
    return std::move(frames_);
  }

private:
  template <class Number>
  Number number(Number most) {
    uint64_t value = 0;
    if (!(in_ >> value) || value > static_cast<uint64_t>(most))
      refuse_frames("is damaged: a number is malformed");
    return static_cast<Number>(value);
  }

  std::string text() {
    const uint64_t index = number(kMostBytes);
    if (index >= texts_.size())
      refuse_frames("is damaged: a text does not exist");
    return texts_[index];
  }

  CompiledName name() { return {text(), text(), number(UINT32_MAX)}; }

  /// Braces evaluate their elements in order.
  void read_line(const std::string &key) {
    if (key == "text") {
      std::getline(in_.ignore(), texts_.emplace_back());
    } else if (key == "unit") {
      frames_.unit = text();
      frames_.final = number(true);
      frames_.interruption = {number(kMostBytes), number(kMostBytes)};
    } else if (key == "function") {
      frames_.functions.push_back(
          {name(), number(Binding::Strong), number(kMostBytes), number(FrameDoubt::Unmeasured)});
    } else if (key == "call" && !frames_.functions.empty()) {
      frames_.functions.back().calls.insert({number(CallForm::Loaded), number(true), text()});
    } else if (key == "alias") {
      frames_.aliases.push_back({name(), number(Binding::Strong), text()});
    } else if (key == "inlined") {
      const CompiledName outer = name();
      frames_.inlined.emplace(outer, name());
    } else if (key == "folded") {
      frames_.folded.insert(name());
    } else {
      refuse_frames("is damaged: a line has no meaning");
    }
  }

  std::istringstream in_;
  std::vector<std::string> texts_;
  Frames frames_;
};

} // namespace

std::string write_frames(const Frames &frames) { return FramesWriter().write(frames); }

std::vector<Frames> read_frames(std::string_view section) {
  std::vector<Frames> records;
  for (size_t end = 0; !section.empty(); section.remove_prefix(end + 1)) {
    end = section.find('\0');
    if (end == std::string_view::npos)
      refuse_frames("is truncated");
    if (end != 0)
      records.push_back(FramesReader(section.substr(0, end)).read());
  }
  return records;
}

} // namespace lfcpa
