// Faults put in on purpose, to show that the checker finds them. The product has no part in this.
#pragma once

#include "answers.h"

namespace lfcpa::checker {

/// Makes each store on a source line overwrite every exact location that it may write.
void make_updates_strong(Program &program, uint32_t line);

/// Takes the last location out of the set of each site on a source line.
void drop_pointees(const std::vector<Question> &asked, std::vector<Answer> &answers, uint32_t line);

/// Claims that no pointer that is loaded or tested on a source line is null or uninitialised.
void deny_null(const std::vector<Question> &asked, std::vector<Answer> &answers, uint32_t line);

} // namespace lfcpa::checker
