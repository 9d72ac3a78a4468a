// Checks programs that are linked from `embed`. The plugin instruments each unit with the unit's
// own ids and leaves notes. After the link, `tabulate-linked` loads the executable as the `lfcpa`
// command does, and the notes tell it what those ids have become.
#pragma once

#include "../tables/unit.h"

namespace lfcpa::checker {

/// A name for each object that is the same before and after the link, and that no other has.
/// `unit_of` gives the number of each object's unit.
Table<ObjectId, std::string> lasting_names(const Program &program,
                                           const Table<ObjectId, size_t> &unit_of);

/// How many units have left notes in the folder. They are compiled in the order of the link.
size_t count_notes(const std::string &folder);

/// Adds the notes of the next unit, whose translation is `program`.
void write_notes(const std::string &folder, const Program &program, const Unit &unit);

/// All units, with the ids that they have in `linked`.
std::vector<Unit> read_notes(const std::string &folder, const Program &linked,
                             const Table<ObjectId, size_t> &unit_of);

} // namespace lfcpa::checker
