// The solution for scripts. docs/lfcpa.schema.json describes the document.
#pragma once

#include "names/names.h"
#include "report/output.h"
#include "solver/solution.h"

#include <string>

namespace lfcpa {

/// The whole document, in UTF-8 whatever bytes the names hold.
void write_json(const Solution &solution, const Names &names, const Sink &out);
std::string json_text(const Solution &solution, const Names &names);

} // namespace lfcpa
