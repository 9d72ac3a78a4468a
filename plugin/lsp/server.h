// `lfcpa lsp`: the life of the language server. docs/editor.md says what a user sees.
//
// The program is analysed on a thread of its own, at the start and whenever its file changes.
// Requests wait for that, unless the editor cancels them.
#pragma once

#include "cli/analysis.h"

namespace lfcpa::cli {

/// Until the editor ends it, and then exits with the status that the protocol asks for.
[[noreturn]] void serve(const Setup &setup);

} // namespace lfcpa::cli
