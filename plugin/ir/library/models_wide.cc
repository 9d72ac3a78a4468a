// A wide stream does to pointers what a narrow one does, so it has the same rows under other names.
#include "ir/library/mangling.h"
#include "ir/library/models_cxx.h"

#include <deque>

namespace lfcpa {
namespace {

/// The endings of names that have the type of a character, or of the stream, among the parameters.
constexpr std::pair<std::string_view, std::string_view> kEndings[] = {
    {"3putEc", "3putEw"},
    {"3getEPc*", "3getEPw*"},
    {"3getERc", "3getERw"},
    {"7putbackEc", "7putbackEw"},
    {"4fillEc", "4fillEw"},
    {"6narrowEcc", "6narrowEwc"},
    {"3tieEPSo", "3tieEP*"},
    {"ERSo", "ERS2_"},
    {"ERSib", "ERS2_b"},
    {"EPFRSoS_E", "EPFRS2_S3_E"},
    {"EPFRSiS_E", "EPFRS2_S3_E"},
    {"ES6_a", "ES6_S3_"},
    {"__istream_extractRSiPc*", "__istream_extractIw*"},
};

/// Empty if the function has no wide form.
std::string wide_name(const std::string &narrow) {
  std::string wide = widened(narrow);
  for (const auto &[from, to] : kEndings)
    if (wide.ends_with(from))
      wide.replace(wide.size() - from.size(), from.size(), to);
  return wide == narrow || narrow.find("buf_iterator") != std::string::npos ? "" : wide;
}

struct WideRows {
  /// What the rows point into.
  std::deque<std::string> names;
  std::vector<ModelRow> rows;

  WideRows() {
    for (const auto &table : {stream_models(), buffer_models()})
      for (const ModelRow &row : table) {
        std::string all;
        for (const std::string &narrow : expand_names(row.names))
          if (const std::string wide = wide_name(narrow); !wide.empty())
            all += (all.empty() ? "" : " ") + wide;
        if (!all.empty())
          rows.push_back({names.emplace_back(std::move(all)), row.actions});
      }
  }
};

} // namespace

std::span<const ModelRow> wide_stream_models() {
  static const WideRows wide;
  return wide.rows;
}

} // namespace lfcpa
