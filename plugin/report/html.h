// One self-contained web page: the source, and for each pointer its set and a points-to graph.
#pragma once

#include "names/names.h"
#include "report/output.h"
#include "report/sources.h"
#include "solver/solution.h"

#include <string>

namespace lfcpa {

/// The whole page. Of a source file that is gone or has changed, the page says so and still lists
/// the pointers. A dead pointer is shown as dead. `stacks` is the JSON of `lfcpa stack`.
void write_html(const Solution &solution, const Names &names, Sources &sources,
                const std::string &title, const std::string &stacks, const Sink &out);

} // namespace lfcpa
