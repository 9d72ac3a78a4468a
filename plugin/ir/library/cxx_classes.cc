#include "ir/library/cxx_classes.h"

#include "ir/hierarchy.h"
#include "ir/library/catalog.h"
#include "ir/library/mangling.h"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

namespace lfcpa {
namespace {

/// In words. Before the slots, a vtable has an offset and the class's `type_info`.
constexpr int64_t kFirstSlot = 2;

#define WHAT "K4whatEv"
#define SEEKS                                                                                      \
  "7seekoffE#St12_Ios_SeekdirSt13_Ios_Openmode 7seekposESt4fposI11__mbstate_tESt13_Ios_Openmode"
#define CONVERSIONS                                                                                \
  "K10do_toupperE% K10do_toupperEP%PK% K10do_tolowerE% K10do_tolowerEP%PK% K8do_widenEc "          \
  "K8do_widenEPKcS2_P% K9do_narrowE%c K9do_narrowEPK%S2_cPc"

std::vector<LibraryClass> list_classes() {
  const auto standard = [](const std::string &name, const char *base, std::string_view virtuals,
                           bool common = false) {
    return LibraryClass{"St" + std::to_string(name.size()) + name, "std::" + name, base, virtuals,
                        common};
  };
  std::vector<LibraryClass> all{
      standard("exception", "", WHAT),
      standard("bad_exception", "St9exception", WHAT),
      standard("bad_alloc", "St9exception", WHAT, true),
      standard("bad_array_new_length", "St9bad_alloc", WHAT),
      standard("bad_cast", "St9exception", WHAT, true),
      standard("bad_typeid", "St9exception", WHAT),
      standard("bad_function_call", "St9exception", WHAT),
      standard("bad_weak_ptr", "St9exception", WHAT),
      standard("logic_error", "St9exception", WHAT, true),
      standard("domain_error", "St11logic_error", ""),
      standard("invalid_argument", "St11logic_error", ""),
      standard("length_error", "St11logic_error", "", true),
      standard("out_of_range", "St11logic_error", "", true),
      standard("future_error", "St11logic_error", WHAT),
      standard("runtime_error", "St9exception", WHAT, true),
      standard("range_error", "St13runtime_error", ""),
      standard("overflow_error", "St13runtime_error", ""),
      standard("underflow_error", "St13runtime_error", ""),
      standard("regex_error", "St13runtime_error", ""),
      standard("system_error", "St13runtime_error", "", true),
      {"NSt8ios_base7failureB5cxx11E", "std::ios_base::failure", "St12system_error", WHAT, true},
      {"N" FILESYSTEM "16filesystem_errorE", "std::filesystem::filesystem_error",
       "St12system_error", WHAT},
      standard("nested_exception", "", ""),
      {"N" CATEGORY "E", "std::error_category", "",
       "K4nameEv K10_M_messageB5cxx11Ei K7messageB5cxx11Ei K23default_error_conditionEi "
       "K10equivalentEiRKSt15error_condition K10equivalentERKSt10error_codei"},
      {SHARED_COUNT, "std::_Sp_counted_ptr_inplace",
       "St16_Sp_counted_baseILN9__gnu_cxx12_Lock_policyE2EE",
       "10_M_disposeEv 10_M_destroyEv 14_M_get_deleterERKSt9type_info"},
      {"St5ctypeIcE", "std::ctype", "NSt6locale5facetE", CONVERSIONS},
      {"St5ctypeIwE", "std::ctype", "St21__ctype_abstract_baseIwE",
       "K5do_isEtw K5do_isEPKwS2_Pt K10do_scan_isEtPKwS2_ K11do_scan_notEtPKwS2_ " CONVERSIONS},
  };
  const LibraryClass buffers[] = {
      {STREAMBUF, "std::basic_streambuf", "",
       "5imbueERKSt6locale 6setbufEP%# " SEEKS " 4syncEv 9showmanycEv 6xsgetnEP%# 9underflowEv "
       "5uflowEv 9pbackfailE+ 6xsputnEPK%# 8overflowE+"},
      {FILEBUF, "std::basic_filebuf", STREAMBUF,
       "5imbueERKSt6locale 6setbufEP%# " SEEKS " 4syncEv 9showmanycEv 6xsgetnEP%# 9underflowEv "
       "- 9pbackfailE+ 6xsputnEPK%# 8overflowE+"},
      {"N" STRINGBUF "E", "std::basic_stringbuf", STREAMBUF,
       "- 6setbufEP%# " SEEKS " - 9showmanycEv - 9underflowEv - 9pbackfailE+ - 8overflowE+"},
      {"N" STDIO_BUFFER "E", "__gnu_cxx::stdio_sync_filebuf", STREAMBUF,
       "- - " SEEKS " 4syncEv - 6xsgetnEP%# 9underflowEv 5uflowEv 9pbackfailE+ 6xsputnEPK%# "
       "8overflowE+"},
  };
  all.insert(all.end(), std::begin(buffers), std::end(buffers));
  for (const LibraryClass &narrow : buffers)
    all.push_back({widened(narrow.mangled), narrow.name, widened(narrow.base), narrow.virtuals});
  return all;
}

size_t slot_count(const LibraryClass &owner) {
  const LibraryClass *base = class_mangled(owner.base);
  return owner.virtuals.empty() ? (base ? slot_count(*base) : 0)
                                : expand_names(owner.virtuals).size();
}

/// `what` for `4whatEv`.
std::string identifier_of(const std::string &ending) {
  size_t digits = 0;
  const size_t length = std::stoul(ending, &digits);
  return ending.substr(digits, length);
}

bool is_a(const LibraryClass &derived, std::string_view tag) {
  return derives_from(derived, *class_tagged(tag));
}

} // namespace

std::span<const LibraryClass> library_classes() {
  static const std::vector<LibraryClass> classes = list_classes();
  return classes;
}

const LibraryClass *class_mangled(std::string_view mangled) {
  const auto found = std::ranges::find(library_classes(), mangled, &LibraryClass::mangled);
  return found == library_classes().end() ? nullptr : &*found;
}

const LibraryClass *class_tagged(std::string_view tag) {
  const auto found = std::ranges::find(library_classes(), tag, &LibraryClass::tag);
  return found == library_classes().end() ? nullptr : &*found;
}

bool derives_from(const LibraryClass &derived, const LibraryClass &base) {
  const LibraryClass *each = &derived;
  while (each != nullptr && each != &base)
    each = class_mangled(each->base);
  return each != nullptr;
}

void define_table(Object &table, std::vector<Initializer> initializers, ObjectId fill) {
  std::ranges::stable_sort(initializers, {}, &Initializer::offset);
  table.defined = table.read_only = true;
  // Outside code that calls the functions in it runs nothing of the program's.
  table.exported = false;
  table.fill = fill;
  table.initializers = std::move(initializers);
}

CxxClasses::CxxClasses(Program &program, const Linked &linked, LibraryMemory &memory)
    : program_(program), linked_(linked), memory_(memory),
      known_(program.trusts_types && !linked.mixes_trust()) {
  // GCC declares each `type_info` with a struct of its own, which the program never reads it as.
  for (Object &object : program.objects)
    if (program.trusts_types && object.symbol.starts_with("_ZTI"))
      object.type = {};
  if (!known_)
    return;
  const int64_t word = program.pointer_size;
  for (ObjectId id : program.objects.ids()) {
    const std::string symbol = program.objects[id].symbol;
    if (program.objects[id].defined || !symbol.starts_with("_Z"))
      continue;
    if (symbol.starts_with("_ZTVN10__cxxabiv1")) {
      // Only the library calls the functions of a `type_info`.
      define_table(program.objects[id], {}, kNull);
    } else if (symbol.starts_with("_ZTID") ||
               (symbol.starts_with("_ZTI") && is_library_data(symbol))) {
      const Initializer name = covering(memory.pointer_to("type name text"), word, word);
      define_table(program.objects[id], {name}, kNumber);
      program.objects[id].exported = true;
    } else {
      define_named(symbol);
    }
  }
}

/// Defines what an undefined symbol of the program leads to. `Streams` knows when to do so for the
/// buffers and facets.
void CxxClasses::define_named(const std::string &symbol) {
  const bool files = symbol.find("St10filesystem") != std::string::npos;
  if (files || symbol.ends_with("_categoryEv") || symbol.ends_with("_categoryv") ||
      symbol.starts_with("_ZNSt8ios_base7failure"))
    define_instance(*class_tagged("error_category"));
  if (files)
    define_instance(*class_mangled(SHARED_COUNT));
  for (const LibraryClass &each : library_classes())
    if ((is_a(each, "exception") || each.tag() == "nested_exception") &&
        (symbol == "_ZTV" + each.mangled ||
         symbol.starts_with("_ZN" + std::string(as_scope(each.mangled)) + "C")))
      define_vtable(each);
}

ObjectId CxxClasses::define_function(const std::string &symbol, const std::string &name) {
  ObjectId &id = functions_.try_emplace(symbol, linked_.find(symbol)).first->second;
  if (!id)
    id = program_.objects.add({.kind = ObjectKind::Function,
                               .name = name,
                               .symbol = symbol,
                               .linkage = Linkage::External,
                               .defined = false,
                               .exported = true});
  // It stands for the library's code under all the symbols that that has.
  program_.objects[id].many = !program_.objects[id].function;
  return id;
}

ObjectId CxxClasses::undefined_table(const std::string &symbol, const std::string &name) {
  if (const ObjectId id = linked_.find(symbol); id && !program_.objects[id].defined)
    return id;
  return program_.objects.add({.name = "<" + name + " vtable>",
                               .symbol = symbol,
                               .alignment = program_.pointer_size,
                               .many = true,
                               .artificial = true});
}

ObjectId CxxClasses::define_slot(const LibraryClass &owner, size_t index) {
  std::string ending = owner.virtuals.empty() ? "-" : expand_names(owner.virtuals).at(index);
  if (ending == "-")
    return define_slot(*class_mangled(owner.base), index);
  const bool wide = is_wide(owner.mangled) || owner.mangled.ends_with("IwE");
  const bool narrow_target = program_.pointer_size < 8;
  // An offset in a file has 64 bits everywhere.
  boost::replace_all(ending, "seekoffE#", narrow_target ? "seekoffEx" : "seekoffEl");
  std::ranges::replace(ending, '#', narrow_target ? 'i' : 'l');
  std::ranges::replace(ending, '%', wide ? 'w' : 'c');
  std::ranges::replace(ending, '+', wide ? 'j' : 'i');
  const bool constant = ending.starts_with('K');
  ending.erase(0, constant ? 1 : 0);
  return define_function((constant ? "_ZNK" : "_ZN") + std::string(as_scope(owner.mangled)) +
                             ending,
                         owner.name + "::" + identifier_of(ending));
}

/// The front end gives one only to the classes that the program mentions.
void CxxClasses::add_layout(const LibraryClass &owner) {
  Type layout{.kind = TypeKind::Struct, .name = layout_name("_ZTV" + owner.mangled)};
  const TypeId nothing = program_.types.add({TypeKind::Void, "void"});
  const int64_t point = kFirstSlot * program_.pointer_size;
  layout.members.push_back({"_ZTV" + owner.mangled, point, nothing});
  for (const LibraryClass *each = &owner; each && !each->base.empty();
       each = class_mangled(each->base))
    layout.members.push_back({"_ZTV" + each->base, point, nothing});
  program_.types.add(std::move(layout));
}

void CxxClasses::define_vtable(const LibraryClass &owner) {
  if (!known_ || vtables_.contains(&owner))
    return;
  const int64_t word = program_.pointer_size;
  const ObjectId named = linked_.find("_ZTI" + owner.mangled);
  const Initializer type_info = memory_.pointer_to("type_info");
  std::vector<Initializer> slots{
      {0, word, kNumber, Offsets::at(Operand::recorded(0).value)},
      covering(named ? Initializer{.target = named} : type_info, word, word)};
  const auto add = [&](ObjectId function) {
    slots.push_back({std::ssize(slots) * word, word, function});
  };
  for (const char *kind : {"D1Ev", "D0Ev"})
    add(define_function("_ZN" + std::string(as_scope(owner.mangled)) + kind,
                        owner.name + "::~" + std::string(owner.tag())));
  for (size_t index = 0; index < slot_count(owner); ++index)
    add(define_slot(owner, index));
  const ObjectId table = undefined_table("_ZTV" + owner.mangled, owner.name);
  define_table(program_.objects[table], std::move(slots), kNull);
  vtables_.emplace(&owner, table);
  add_layout(owner);
}

Initializer CxxClasses::vtable(const LibraryClass &owner) const {
  const auto found = vtables_.find(&owner);
  if (found == vtables_.end())
    return {.target = kUnknown};
  return {.target = found->second,
          .target_offsets = Offsets::at(kFirstSlot * program_.pointer_size)};
}

Operand CxxClasses::vtable_for(std::string_view constructor) const {
  for (const auto &[owner, table] : vtables_)
    if (constructor.starts_with("_ZN" + std::string(as_scope(owner->mangled)) + "C"))
      return Operand::address(table, kFirstSlot * program_.pointer_size);
  return Operand::address(kUnknown);
}

/// The pointers in an object of the class that inline code can read.
std::vector<Initializer> CxxClasses::members_of(const LibraryClass &owner) {
  const int64_t word = program_.pointer_size;
  const auto object_of = [&](const LibraryClass &other) {
    define_instance(other);
    return Initializer{.target = instance(other).object()};
  };
  define_vtable(owner);
  std::vector<Initializer> members{covering(vtable(owner), 0, word)};
  if (is_a(owner, "logic_error") || is_a(owner, "runtime_error"))
    members.push_back(covering(memory_.pointer_to("exception text"), word, word));
  if (is_a(owner, "system_error") || is_a(owner, "future_error"))
    members.push_back(covering(object_of(*class_tagged("error_category")), 3 * word, word));
  if (is_a(owner, "filesystem_error")) {
    members.push_back(covering(memory_.pointer_to("path"), 4 * word, word));
    members.push_back(covering(object_of(*class_mangled(SHARED_COUNT)), 5 * word, word));
  }
  if (is_a(owner, "ctype"))
    members.push_back(covering(memory_.pointer_to("ctype table"), 4 * word, 3 * word));
  return members;
}

void CxxClasses::define_instance(const LibraryClass &owner) {
  const bool exception = is_a(owner, "exception");
  const bool allocated = exception || owner.mangled == SHARED_COUNT;
  if (!known_ || instances_.contains(&owner) || (allocated && memory_.is_the_programs()))
    return;
  const bool files = instances_.contains(class_mangled(SHARED_COUNT));
  std::vector<Initializer> members;
  for (const LibraryClass &each : library_classes())
    if (&each == &owner ||
        ((each.common || (files && each.tag() == "filesystem_error")) && derives_from(each, owner)))
      std::ranges::copy(members_of(each), std::back_inserter(members));
  const ObjectId id = program_.objects.add({.name = "<" + owner.name + ">",
                                            .alignment = program_.pointer_size,
                                            .many = true,
                                            .artificial = true});
  define_table(program_.objects[id], std::move(members), kNumber);
  instances_.emplace(&owner, id);
}

Operand CxxClasses::instance(const LibraryClass &owner) const {
  const auto found = instances_.find(&owner);
  return Operand::address(found == instances_.end() ? kUnknown : found->second);
}

} // namespace lfcpa
