// The numbers that the file format gives to the IR's enumerations: each value's index here.
// The IR may reorder its own; these lists may only grow at the end.
#pragma once

#include "ir/program.h"

#include <array>

namespace lfcpa::wire {

constexpr std::array kTypeKinds{TypeKind::Void,    TypeKind::Integer, TypeKind::Float,
                                TypeKind::Pointer, TypeKind::Array,   TypeKind::Struct,
                                TypeKind::Union,   TypeKind::Function};
constexpr std::array kObjectKinds{ObjectKind::Global, ObjectKind::Local, ObjectKind::Heap,
                                  ObjectKind::String, ObjectKind::Function};
constexpr std::array kLinkages{Linkage::Internal, Linkage::External, Linkage::Weak, Linkage::Common,
                               Linkage::Comdat};
constexpr std::array kPurities{Purity::Unknown, Purity::Pure, Purity::Const};
/// Only the solver makes the other spreads.
constexpr std::array kSpreads{Spread::Bounded, Spread::Whole};
constexpr std::array kOperandKinds{lfcpa::Operand::Kind::Register, lfcpa::Operand::Kind::Address,
                                   lfcpa::Operand::Kind::Integer};
constexpr std::array kOps{Op::Nop,  Op::Assign,      Op::Phi,      Op::Offset, Op::And,   Op::Or,
                          Op::Mix,  Op::Cast,        Op::Allocate, Op::Load,   Op::Store, Op::Copy,
                          Op::Call, Op::Dereference, Op::Spawn,    Op::Escape, Op::Yield, Op::Use,
                          Op::Show, Op::Alias,       Op::Return,   Op::Throw,  Op::Jump,  Op::Test};
constexpr std::array kAliasings{Aliasing::Unrecorded, Aliasing::Waived, Aliasing::Strict};
constexpr std::array kSpecials{kNull, kUninitialized, kUnknown, kNumber};

/// Bit i of an object's flags.
constexpr std::array kObjectFlags{&lfcpa::Object::defined,     &lfcpa::Object::exported,
                                  &lfcpa::Object::replaceable, &lfcpa::Object::read_only,
                                  &lfcpa::Object::many,        &lfcpa::Object::artificial};

enum StatementFlag : uint8_t {
  kWeak = 1,
  kBytewise = 2,
  kDeclaredPointers = 4,
  kWrites = 8,
  kNothrow = 16,
  kAllocates = 32,
  kByOperand = 64,
};

} // namespace lfcpa::wire
