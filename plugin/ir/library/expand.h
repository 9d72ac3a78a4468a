// Turns a library model into statements, for one call or for a body that stands for all calls.
#pragma once

#include "ir/library/notation.h"
#include "ir/library/runtime.h"

namespace lfcpa {

/// What a model is applied to.
struct Site {
  ObjectId callee;
  /// Lane by lane.
  Operands arguments;
  boost::container::small_vector<RegisterId, 2> results;
  bool nothrow = false;
  /// The last argument stands for any number of further ones.
  bool open_ended = false;
};

/// How many leading arguments a model names.
size_t arguments_named(const Actions &model);

/// Whether each `when` of the model holds within `caller`. With none, it must for any call.
bool conditions_hold(const Actions &model, const Operands &arguments, FunctionId caller,
                     const Runtime &runtime);

/// Whether the model's conditions hold, and the call looks like one of the library's function
/// rather than of some other function of that name.
bool applies(const Actions &model, const Site &site, const Emitter &out, const Runtime &runtime);

/// Defines each of the site's results.
void expand(const Actions &model, const Site &site, Emitter &out, Runtime &runtime);

} // namespace lfcpa
