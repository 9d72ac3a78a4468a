// One self-contained web page: the source, and for each pointer its set and a points-to graph.
#pragma once

#include "names/names.h"
#include "solver/solution.h"

#include <string>

namespace lfcpa {

/// The whole page. It reads the program's source files; of one that is gone, the page says so
/// and still lists the pointers. A dead pointer is shown as dead. Save it with `write_file`.
std::string html_text(const Solution &solution, const Names &names, const std::string &title);

} // namespace lfcpa
