// Builds a `Program` for a test from text, one declaration or statement to a line.
//
//   type node = struct { next: *node, n: int, slots: [4]*int, u: union { p: *int, l: long } }
//   global a: int                       also `heap`, `string`, and `local` within a function
//   global p: *int = 0 &a exported      initializers are pairs of an offset and an address
//   extern puts                         a function with no body
//
//   function main(%argc, %argv) start   `variadic=%rest` names the variadic register
//     local x: *int
//     %h = allocate &h
//     store %h, &a+4 at=8 weak          `size=` defaults to a pointer's
//     goto left right                   also `on_throw` and `on_jump`
//   left:
//     %q = call &f, %h, 0
//     goto right
//   right:
//     %r = phi entry %h, left %q        the first block is called `entry`
//     show %r                           # a comment
//     return
//
// Operations, and the flags of objects and statements, are spelt as in ir/program.h, in lower
// case. An operand is `%register`, `&object`, `&object+offset`, an integer, `null`, `?` or
// `unknown`. A step is the sum of `at=OFFSET`, `plus=OFFSET` (pointer arithmetic),
// `index=STRIDExCOUNT` (a ⊥ index) and `every=STRIDE` (arithmetic by an unknown amount).
// An access or an offset has the view `typed` or `moved`, and the path `within=TYPE`, as in
// `load %p at=8 within=node type=*int typed`; an object may be `firm`.
// The built-in types are `void`, `char`, `int`, `long` and `ptr`. Object names are unique in the
// program. Positions are lines of `t.c`, counted from 1, and a statement's origin is its line.
//
// What the text cannot say, set on the result.
#pragma once

#include "ir/program.h"

#include <stdexcept>
#include <string_view>

namespace lfcpa::test {

struct IrError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws an `IrError` that names the line. The program is open, and has not been prepared.
Program parse_ir(std::string_view text);

/// These throw an `IrError` if there is no such thing.
ObjectId object_named(const Program &program, std::string_view name);
FunctionId function_named(const Program &program, std::string_view name);
/// Each register is the only version of a variable with its name, less the `%`.
RegisterId register_named(const Function &function, std::string_view name);

/// The statements with that operation, in the order of the text.
std::vector<Point> points_of(const Program &program, Op op);

} // namespace lfcpa::test
