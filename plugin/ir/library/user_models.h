// The user's own models, from the files of `models=FILE`. docs/models.md has the format:
//
//   # The names of functions, a colon, and the actions.
//   list_{first,last}:  pure; result = $0[0] | null
#pragma once

#include "ir/library/notation.h"
#include "ir/program.h"

#include <deque>
#include <string>
#include <vector>

namespace lfcpa {

struct UserModel {
  /// Source or linker names. A final `*` matches any ending.
  std::vector<std::string> names;
  /// `FILE:LINE:COLUMN`.
  std::string where;
  Actions actions;
};

/// Whether a function goes by that name of a `UserModel`.
bool is_named(const Object &function, std::string_view name);

class UserModels {
public:
  /// Throws `BadOption`.
  explicit UserModels(const std::vector<std::string> &paths);
  UserModels(const UserModels &) = delete;
  UserModels &operator=(const UserModels &) = delete;
  ~UserModels() = default;

  /// In the order of the files.
  const std::vector<UserModel> &all() const { return models_; }
  /// Those that hold no model.
  const std::vector<std::string> &empty_files() const { return empty_files_; }

private:
  /// The terms of the models point into these.
  std::deque<std::string> texts_;
  std::vector<UserModel> models_;
  std::vector<std::string> empty_files_;
};

} // namespace lfcpa
