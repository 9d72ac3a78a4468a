// The stacks as text for people, and as JSON. docs/firmware.md shows both.
#pragma once

#include "stack/stack.h"

namespace lfcpa::cli {

/// Unless `all`, long lists are cut off, and only the deepest few entry points show their paths.
std::string stacks_text(const Stacks &stacks, const Names &names, bool all);

/// The document of `--json`, which the HTML report holds too.
std::string stacks_json(const Stacks &stacks, const Loaded &loaded);

/// `main`, `task blink`.
std::string title_of(const Stack &stack);
/// `96 bytes`, `at least 96 bytes`.
std::string depth_of(const Stack &stack);

} // namespace lfcpa::cli
