// FreeRTOS, where the kernel is part of the analysed code and its models therefore do not apply.
//
// Its bodies are analysed like any others. But all that it makes comes from one array, and all
// tasks and messages pass through the same few functions, which would mix them.
#pragma once

#include "ir/program.h"

namespace lfcpa {

class Runtime;

/// Makes `pvPortMalloc` an allocator, and starts each task from the call that creates it, in place
/// of the context switch. It comes before allocation wrappers are copied.
void model_kernel(Program &program, Runtime &runtime);

/// Gives each call that makes or uses a queue its own copy of the kernel's code for that.
void separate_queues(Program &program);

} // namespace lfcpa
