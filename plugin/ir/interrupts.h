// Code that nothing calls, and that can run at any time: interrupt handlers, and the tasks that a
// context switch resumes.
//
// Each becomes a `Spawn` in a constructor of our own, so the solver treats it as it does a thread.
// All of this comes before `build_start`.
#pragma once

#include "ir/marks.h"

namespace lfcpa {

/// The names of the functions made here. The first starts the handlers, and names in a `Use` those
/// that have no body; the second stands for them.
constexpr const char *kInterruptStarter = "<interrupts>";
constexpr const char *kOutsideInterrupt = "<outside interrupt>";
constexpr const char *kContextSwitch = "<context switch>";

/// Whether a section is named like one for interrupt vectors, as `.isr_vector` is.
bool has_vector_name(std::string_view section);

/// The same for a variable, such as `g_pfnVectors`. Fewer names count.
bool is_vector_table_name(std::string_view name);

/// Whether a section holds constructors or destructors, as `.init_array.00101` does.
bool is_start_up_section(std::string_view name);

/// Starts `marks.interrupts`, and the functions in each vector table among `marks.sections`.
/// The reset handler is left out: that is `entry` if the link names one, or what calls `main`.
void start_interrupts(Program &program, const Marks &marks, ObjectId entry = {});

/// Starts the functions that the user names, by source or linker name. Gives a warning for each
/// name that matches none.
std::vector<std::string> start_named_interrupts(Program &program,
                                                const std::vector<std::string> &names);

/// Says what assembly does with `marks.task_pointers`, in place of exporting them: it moves the
/// stack pointer that a task starts with, and resumes what that stack holds.
/// The switch is added to `marks.interrupts`. A compiler must not act on the result.
void add_context_switch(Program &program, Marks &marks);

} // namespace lfcpa
