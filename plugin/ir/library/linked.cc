#include "ir/library/linked.h"

#include "ir/library/catalog.h"

#include "ir/views.h"

#include <algorithm>

namespace lfcpa {

Linked::Linked(const Program &program) {
  for (ObjectId id : program.objects.ids()) {
    const Object &object = program.objects[id];
    if ((object.kind == ObjectKind::Function || object.kind == ObjectKind::Global) &&
        (object.linkage != Linkage::Internal || object.exported || !object.defined))
      symbols_.emplace(symbol_of(object), object.alias_of ? object.alias_of : id);
  }
  add_defined(program, "malloc calloc realloc", c_.allocate);
  add_defined(program, "free", c_.release);
  cxx_ = c_;
  add_defined(program, "aligned_alloc _Zn{w,a}{m,j}{,St11align_val_t}", cxx_.allocate);
  add_defined(program, "_Zd{l,a}Pv{,m,j}{,St11align_val_t}", cxx_.release);

  bool cleans_up = false;
  for (const Function &function : program.functions) {
    mixes_trust_ |= program.trusts_types && !trusts_types(program, function);
    for (const Block &block : function.blocks)
      cleans_up |= !block.on_throw.empty();
  }
  cancels_ = cleans_up && (!program.closed || uses({"pthread_cancel"}));
}

void Linked::add_defined(const Program &program, std::string_view names,
                         std::vector<ObjectId> &found) const {
  for (const std::string &symbol : expand_names(names))
    if (const ObjectId id = find(symbol);
        id && program.objects[id].kind == ObjectKind::Function && program.objects[id].function)
      found.push_back(id);
}

ObjectId Linked::find(std::string_view symbol) const {
  const auto found = symbols_.find(symbol);
  return found == symbols_.end() ? ObjectId() : found->second;
}

bool Linked::uses(std::initializer_list<std::string_view> symbols) const {
  return std::ranges::any_of(symbols, [&](auto symbol) { return symbols_.contains(symbol); });
}

} // namespace lfcpa
