// Applies the library models to a program.
#pragma once

#include "ir/library/runtime.h"
#include "ir/library/user_models.h"

namespace lfcpa {

/// Expands each direct call of an undefined function that has a model, after a `Use` of the call's
/// operands that marks the place. Such a function whose address is taken gets a synthetic body.
///
/// Tells the runtime if the program can call outside code other than the modelled library.
void apply_models(Program &program, Runtime &runtime, const UserModels &user);

} // namespace lfcpa
