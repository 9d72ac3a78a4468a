#include "ir/library/unmatched.h"

#include "ir/library/spelling.h"

#include <algorithm>

namespace lfcpa {
namespace {

/// A file can describe far more of a library than one program uses.
constexpr size_t kMostWarnings = 20;

} // namespace

std::vector<std::string> unmatched_names(const Program &program, const UserModels &models,
                                         const std::vector<std::string> &allocators) {
  std::vector<std::string> warnings;
  for (const std::string &path : models.empty_files())
    warnings.push_back(path + " holds no model");
  if (models.all().empty() && allocators.empty())
    return warnings;
  std::vector<const Object *> functions;
  std::vector<std::string> names;
  for (const Object &object : program.objects)
    if (object.kind == ObjectKind::Function) {
      functions.push_back(&object);
      names.push_back(object.name);
    }

  size_t more = 0;
  const auto missing = [&](const std::string &where, const std::string &name) {
    if (warnings.size() >= kMostWarnings)
      ++more;
    else
      warnings.push_back(where + ": '" + name + "' matches no function of the " +
                         (program.closed ? "program" : "unit") + nearest_names(name, names));
  };
  for (const std::string &name : allocators)
    if (std::ranges::none_of(functions, [&](const Object *function) {
          return function->name == name || function->symbol == name;
        }))
      missing("allocator", name);
  for (const UserModel &model : models.all())
    for (const std::string &name : model.names) {
      const auto named = [&](const Object *function) { return is_named(*function, name); };
      const auto modelled = [&](const Object *function) {
        return named(function) && !function->function;
      };
      if (std::ranges::none_of(functions, named))
        missing(model.where, name);
      else if (program.closed && std::ranges::none_of(functions, modelled))
        warnings.push_back(model.where + ": the program defines '" + name +
                           "', so its body is analysed and the model is not used");
    }
  if (more > 0)
    warnings.push_back(std::to_string(more) + " more of the names match no function");
  return warnings;
}

} // namespace lfcpa
