// GCC's headers, in an order that works. Include this last: GCC poisons names that the standard
// library and Boost use.
#pragma once

#include "ir/program.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <optional>
#include <set>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// clang-format off
#include <gcc-plugin.h>
#include <tree.h>
#include <function.h>
#include <basic-block.h>
#include <tree-ssa-alias.h>
#include <internal-fn.h>
#include <gimple-expr.h>
#include <gimple.h>
#include <gimple-iterator.h>
#include <stringpool.h>
#include <attribs.h>
#include <ssa.h>
#include <cgraph.h>
#include <context.h>
#include <tree-pass.h>
#include <diagnostic.h>
#include <fold-const.h>
#include <calls.h>
#include <varasm.h>
#include <bversion.h>
// clang-format on

#include "gcc/versions.h"
