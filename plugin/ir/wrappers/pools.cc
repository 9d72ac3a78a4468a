#include "ir/wrappers/pools.h"

#include "ir/emit.h"
#include "ir/origins.h"
#include "ir/type_queries.h"
#include "ir/wrappers/cursors.h"

#include <algorithm>
#include <set>

namespace lfcpa {
namespace {

using Carvers = std::map<FunctionId, Carver>;
using Value = std::pair<FunctionId, RegisterId>;

/// What these do to a pool's memory, no block depends on.
bool is_housekeeping(std::string_view model) {
  static const std::set<std::string_view> names = {
      "malloc", "calloc", "aligned_alloc", "posix_memalign", "free",  "mmap",        "mmap64",
      "munmap", "memset", "mprotect",      "madvise",        "bzero", "__memset_chk"};
  constexpr std::string_view kBuiltin = "__builtin_";
  return names.contains(model.substr(model.starts_with(kBuiltin) ? kBuiltin.size() : 0)) ||
         model.starts_with("operator new") || model.starts_with("operator delete");
}

/// The functions that share cursors, and the question whether their memory is theirs alone.
class Audit {
public:
  Audit(const Program &program, Places &places, const Wrappers &wrappers, const Carvers &carvers,
        FunctionId first)
      : program_(program), places_(places), wrappers_(wrappers), carvers_(carvers) {
    group_.insert(first);
    for (size_t before = 0; std::exchange(before, group_.size()) != group_.size();)
      for (const auto &[id, carver] : carvers)
        if (group_.contains(id) || std::ranges::any_of(carver.cursors, [&](const Cursor &each) {
              return cursors_.contains(each.place);
            })) {
          group_.insert(id);
          for (const Cursor &each : carver.cursors)
            cursors_.emplace(each.place, each);
        }
  }

  const std::set<FunctionId> &group() const { return group_; }

  bool passes() {
    if (is_ambiguous())
      return false;
    for (const auto &[place, cursor] : cursors_)
      start_at(cursor);
    for (FunctionId id : group_)
      for (const Statement *source : carvers_.at(id).sources) {
        blocks_.insert(source);
        follow({id, source->results[0]}, Role::Block);
        if (source->op == Op::Offset)
          trace_base(id, *source);
      }
    while (sealed_ && !(traced_.pending.empty() && followed_.pending.empty()))
      if (traced_.pending.empty())
        std::apply([&](auto... parts) { visit_uses(parts...); }, followed_.take());
      else
        std::apply([&](auto... parts) { visit_definition(parts...); }, traced_.take());
    return sealed_ && has_memory() &&
           std::ranges::all_of(
               headers_, [&](const auto &header) { return allows(header.first, header.second); }) &&
           std::ranges::all_of(link_stores_, [&](Mention store) { return is_own(store); });
  }

  Pool kind(FunctionId id) const {
    const Carver &carver = carvers_.at(id);
    // A list of blocks that are all alike can be a cache of objects that keep their members.
    if (written_ || (has(Cursor::Kind::List) && (carver.typed || !carver.takes_size)))
      return Pool::Used;
    return zeroed_ ? Pool::Zeroed : Pool::Uninitialized;
  }

  void add_links(Pools &pools) {
    std::set<PlaceId> links;
    for (const auto &[place, cursor] : cursors_)
      if (cursor.link && program_.closed && links.insert(cursor.link).second &&
          std::ranges::none_of(group_, [&](FunctionId id) { return carvers_.at(id).typed; }) &&
          program_.types[places_.record(cursor.link)].members.size() == 1) {
        const Places::Mentions &all = places_.mentions(cursor.link);
        if (!all.addresses.empty() || !all.initial.empty() ||
            !std::ranges::all_of(all.stores, [&](Mention store) { return is_own(store); }))
          continue;
        auto &accesses = pools.links.emplace_back();
        for (const auto *mentions : {&all.loads, &all.stores})
          for (Mention each : *mentions)
            accesses.push_back(each.statement);
      }
  }

private:
  /// What a pointer to the pool's memory is.
  enum class Role : uint8_t {
    /// The address that a chunk was allocated at, which may be on its way to be freed.
    Start,
    Inside,
    /// Within an allocator, the block that it is about to return.
    Block,
    /// A cursor that has just been advanced in place of a call. The block lies a size before it.
    Behind,
  };
  /// How a value comes to a cursor.
  enum class Way : uint8_t {
    /// As it is, to a pointer or to a list.
    ToPointer,
    ToList,
    /// The same through a parameter, as a block does that is given back.
    BackToPointer,
    BackToList,
    /// Also from a call in a loop, which may be how a list is first filled.
    OftenToList,
    /// By arithmetic, so it is memory that is being cut up.
    Cut,
  };
  template <class Tag>
  struct Worklist {
    std::set<std::pair<Value, Tag>> seen;
    std::vector<std::pair<Value, Tag>> pending;

    void add(Value value, Tag tag) {
      if (seen.emplace(value, tag).second)
        pending.emplace_back(value, tag);
    }
    bool holds(Value value) const {
      const auto found = seen.lower_bound({value, Tag{}});
      return found != seen.end() && found->first == value;
    }
    std::pair<Value, Tag> take() {
      const auto last = pending.back();
      pending.pop_back();
      return last;
    }
  };

  static bool is_back(Way way) {
    return way == Way::BackToPointer || way == Way::BackToList || way == Way::OftenToList;
  }

  bool is_argument_list(PlaceId place) const {
    const TypeId record = places_.record(place);
    return record && program_.types[record].name.find("va_list") != std::string::npos;
  }

  bool has(Cursor::Kind kind) const {
    return std::ranges::any_of(cursors_,
                               [&](const auto &each) { return each.second.kind == kind; });
  }

  bool is_head(PlaceId place) const {
    const auto found = cursors_.find(place);
    return found != cursors_.end() && found->second.kind == Cursor::Kind::List;
  }

  bool is_link(Mention access) {
    const PlaceId place = places_.of(access.function, *access.statement);
    const bool plain = !places_.record(place) && access->operands[0].reg() &&
                       access->step == Step{} && access->size == program_.pointer_size;
    return std::ranges::any_of(cursors_, [&](const auto &each) {
      return each.second.kind == Cursor::Kind::List &&
             (each.second.link ? each.second.link == place : plain);
    });
  }

  /// Whether the pointer of an access is to the pool's memory, or to a block on its way back.
  bool is_own(Mention access) const {
    const Value pointer{access.function, access->operands[0].reg()};
    return pointer.second ? traced_.holds(pointer) || followed_.holds(pointer)
                          : objects_.contains(access->operands[0].object());
  }

  /// A ring has two cursors into its memory, and a stack moves its one both ways.
  bool is_ambiguous() {
    const auto moves = [](const auto &each) { return each.second.kind != Cursor::Kind::List; };
    const auto cursor = std::ranges::find_if(cursors_, moves);
    if (cursor == cursors_.end() || std::ranges::count_if(cursors_, moves) > 1)
      return cursor != cursors_.end();
    if (std::ranges::none_of(group_, [&](FunctionId id) { return carvers_.at(id).ambiguous; }))
      return false;
    return group_.size() > 1 ||
           std::ranges::any_of(places_.mentions(cursor->first).stores, [&](Mention store) {
             return !group_.contains(store.function) &&
                    !advances(program_, places_, store.function, cursor->first).empty();
           });
  }

  /// A list that is neither cut from a chunk nor refilled is a queue of the caller's own objects.
  bool has_memory() const {
    if (has(Cursor::Kind::Pointer) || has(Cursor::Kind::Count))
      return has_origin_;
    return is_cut_ ||
           std::ranges::any_of(group_, [&](FunctionId id) { return carvers_.at(id).allocates; });
  }

  /// A header is a struct that nothing but the pool uses. Any other access through a block that is
  /// not yet returned gives the block its contents, and through the rest of the memory, is a walk.
  bool allows(PlaceId member, Role role) {
    const auto own = [&](Mention access) { return is_own(access); };
    const auto is_private = [&](PlaceId each) {
      const Places::Mentions &all = places_.mentions(each);
      return std::ranges::all_of(all.loads, own) && std::ranges::all_of(all.stores, own) &&
             std::ranges::all_of(all.addresses, own);
    };
    if (member && std::ranges::all_of(places_.siblings(member), is_private))
      return true;
    written_ = true;
    return role == Role::Block &&
           std::ranges::none_of(group_, [&](FunctionId id) { return carvers_.at(id).headed; });
  }

  // Backward, from the cursors to where their memory is made.

  void start_at(const Cursor &cursor) {
    if (cursor.kind == Cursor::Kind::Count)
      return;
    const bool list = cursor.kind == Cursor::Kind::List;
    trace_place(cursor.place, list ? Way::ToList : Way::ToPointer);
    if (list)
      sealed_ = sealed_ && is_only_accessed(cursor.place);
    else
      follow_place(cursor.place, Role::Inside);
  }

  void trace_place(PlaceId place, Way way) {
    if (!traced_places_.emplace(place, way).second)
      return;
    for (Mention store : places_.mentions(place).stores)
      if (store->operands.size() == 2)
        trace(store.function, store->operands[1], way);
    for (Operand address : places_.mentions(place).initial)
      trace({}, address, way);
  }

  void trace(FunctionId function, Operand value, Way way) {
    if (value.reg())
      return traced_.add({function, value.reg()}, way);
    const ObjectId id = value.object();
    if (!id || id.index < kSpecialObjects)
      return;
    const Object &object = program_.objects[id];
    // Code that frees a struct or a text often tells by a flag that this one is not the pool's.
    const bool array =
        is_kind(program_, object.type, TypeKind::Array) ||
        is_kind(program_, places_.type(places_.of(id, value.value)), TypeKind::Array);
    if (is_back(way) && (way != Way::BackToPointer || !array))
      return;
    sealed_ = sealed_ && object.defined && !object.read_only && object.initializers.empty();
    zeroed_ = zeroed_ || object.fill == kNull;
    objects_.insert(id);
    const TypeId element = element_type(program_, object.type);
    const PlaceId place = places_.of(id, value.value);
    // The elements of an array of structs have no one member that stands for them.
    if (place && element != object.type && places_.record(place))
      follow_object(id);
    else
      follow_memory(place);
  }

  /// The memory that an `Offset` moves within: a member array, or what its operand points to.
  void trace_base(FunctionId function, const Statement &offset) {
    const Operand base = offset.operands[0];
    const PlaceId member = offset.within && base.reg() ? places_.of(function, offset) : PlaceId();
    if (places_.record(member) && is_kind(program_, places_.type(member), TypeKind::Array)) {
      zeroed_ = true;
      follow_memory(member);
    } else {
      trace(function,
            base.reg() ? base : Operand{base.kind, base.index, base.value + offset.step.by.first},
            Way::Cut);
    }
  }

  bool is_loop(FunctionId function, const Statement &offset) {
    const Statement *phi = places_.definition(function, offset.operands[0].reg());
    return phi != nullptr && phi->op == Op::Phi &&
           std::ranges::count(phi->operands, Operand::of(offset.results[0])) != 0;
  }

  /// Whether a function's result can be a block of this pool.
  bool hands_on_block(FunctionId first) {
    std::set<FunctionId> seen;
    for (std::vector<FunctionId> pending{first}; !pending.empty();) {
      const FunctionId id = pending.back();
      pending.pop_back();
      if (group_.contains(id))
        return true;
      if (id && seen.insert(id).second)
        for (Point source : wrappers_[id].sources)
          if (const Statement &call = statement_at(program_, source); call.op == Op::Call)
            pending.push_back(direct_callee(program_, call));
    }
    return false;
  }

  void add_origin(Value value, const Statement *definition) {
    has_origin_ = has_origin_ || definition != nullptr;
    zeroed_ = zeroed_ || definition == nullptr || definition->op != Op::Allocate ||
              program_.objects[definition->operands[0].object()].fill == kNull;
    follow(value, Role::Start);
  }

  void trace_parameter(Value value, Way way) {
    const Function &function = program_.functions[value.first];
    const auto lane = static_cast<size_t>(std::ranges::find(function.parameters, value.second) -
                                          function.parameters.begin());
    const Way back = way == Way::ToPointer ? Way::BackToPointer
                     : way == Way::ToList  ? Way::BackToList
                                           : way;
    if (lane < function.parameters.size())
      for (Mention call : places_.callers(value.first))
        if (lane + 1 < call->operands.size())
          trace(call.function, call->operands[lane + 1],
                back == Way::BackToList &&
                        repeats(program_.functions[call.function], call.statement)
                    ? Way::OftenToList
                    : back);
    // Other callers can be in another unit.
    if (way == Way::Cut)
      add_origin(value, nullptr);
  }

  void trace_load(Value value, const Statement &load, Way way) {
    const PlaceId place = places_.of(value.first, load);
    if (is_back(way) || cursors_.contains(place) ||
        (way == Way::ToList && !is_link({value.first, &load})))
      return;
    if (is_link({value.first, &load}) && way != Way::Cut)
      return trace(value.first, load.operands[0], way);
    if (is_argument_list(place))
      return add_origin(value, nullptr);
    sealed_ = sealed_ && place;
    if (place) {
      trace_place(place, way);
      follow_place(place, Role::Start);
    }
  }

  void trace_call(Value value, const Statement &call, Way way) {
    const FunctionId callee = call.op == Op::Call ? direct_callee(program_, call) : FunctionId();
    const bool makes =
        !callee || call.allocates || wrappers_[callee].returns_fresh || carvers_.contains(callee);
    // A cursor is either rewound to a block, or started on bytes that were made for it.
    const TypeId made =
        target_type(program_, program_.functions[value.first].registers[value.second].type);
    if (way == Way::BackToList || way == Way::OftenToList || hands_on_block(callee) ||
        (way == Way::BackToPointer &&
         (!makes || is_kind(program_, made, TypeKind::Struct) || (!callee && call.op == Op::Call))))
      return;
    if (makes)
      return add_origin(value, &call);
    each_statement(program_.functions[callee], [&](const Statement &statement) {
      if (statement.op == Op::Return && statement.operands.size() == 1)
        trace(callee, statement.operands[0], way);
    });
  }

  void visit_definition(Value value, Way way) {
    const Statement *definition = places_.definition(value.first, value.second);
    if (definition == nullptr || !forwards(definition->op)) {
      // An integer that is no cursor is a size.
      if (is_number(program_, program_.functions[value.first].registers[value.second]))
        return;
      if (definition == nullptr)
        return trace_parameter(value, way);
      return definition->op == Op::Load ? trace_load(value, *definition, way)
                                        : trace_call(value, *definition, way);
    }
    if (definition->op == Op::Offset && way != Way::BackToList &&
        (!definition->step.by.exact() || is_loop(value.first, *definition) ||
         (!is_back(way) && definition->step.by.first != 0)))
      return trace_base(value.first, *definition);
    for (Operand source : sources_of(*definition))
      trace(value.first, source,
            definition->op == Op::Mix && way != Way::BackToList ? Way::Cut : way);
  }

  // Forward, from there to all that is done with the memory.

  void follow(Value value, Role role) { followed_.add(value, role); }

  /// Whether the address of a place is used for nothing but the accesses that the index knows.
  bool is_only_accessed(PlaceId place) {
    std::vector<Mention> pending = places_.mentions(place).addresses;
    while (!pending.empty()) {
      const Mention use = pending.back();
      pending.pop_back();
      const bool accesses =
          use->op == Op::Load || use->op == Op::Store || use->op == Op::Dereference;
      if (use->op == Op::Offset || (use->op == Op::Assign && use->operands.size() == 1))
        std::ranges::copy(places_.uses(use.function, use->results[0]), std::back_inserter(pending));
      else if (!(accesses && use.operand == 0) && use->op != Op::Use &&
               !is_housekeeping(places_.model_of(use)))
        return false;
    }
    return places_.mentions(place).holders.empty();
  }

  /// A place that holds a pointer to the memory.
  void follow_place(PlaceId place, Role role) {
    if (!followed_places_.emplace(place, role).second)
      return;
    sealed_ = sealed_ && is_only_accessed(place);
    for (Mention load : places_.mentions(place).loads) {
      if (blocks_.contains(load.statement))
        continue;
      const auto own = cursors_.contains(place) ? advances(program_, places_, load.function, place)
                                                : std::vector<Advance>();
      const Value value{load.function, load->results[0]};
      // An allocation that is written out where it is needed takes a block that keeps the
      // memory's name.
      if (!own.empty() && group_.contains(load.function))
        follow(value, Role::Block);
      else if (std::ranges::none_of(own, &Advance::varies))
        follow(value, role);
      else if (std::ranges::none_of(own, [&](const Advance &each) {
                 return precedes(program_.functions[load.function], load.statement, each.store);
               }))
        follow(value, Role::Behind);
    }
  }

  /// A variable or a member that is the memory.
  void follow_memory(PlaceId place) {
    sealed_ = sealed_ && place;
    if (!place || !memories_.insert(place).second)
      return;
    has_origin_ = true;
    const Places::Mentions &all = places_.mentions(place);
    for (Mention use : all.addresses)
      visit(use, Role::Start);
    for (const auto *accesses : {&all.loads, &all.stores})
      for (Mention access : *accesses)
        visit(access, Role::Inside);
    for (PlaceId holder : all.holders)
      if (!is_head(holder))
        follow_place(holder, Role::Start);
  }

  void follow_object(ObjectId id) {
    has_origin_ = true;
    if (whole_objects_.insert(id).second)
      for (FunctionId function : program_.functions.ids())
        each_statement(program_.functions[function], [&](const Statement &statement) {
          for (uint32_t index = 0; index < statement.operands.size(); ++index)
            if (statement.operands[index].object() == id && !is_added(statement))
              visit({function, &statement, index}, Role::Start);
        });
  }

  void visit_uses(Value value, Role role) {
    for (Mention use : places_.uses(value.first, value.second))
      visit(use, role);
  }

  void visit_access(Mention access, Role role) {
    const std::string_view model = places_.model_of(access);
    const bool constant = access->op == Op::Store && access->operands.size() == 2 &&
                          (access->operands[1] == Operand::integer(0) ||
                           access->operands[1].object() == kUninitialized);
    const PlaceId member =
        access->op == Op::Copy ? PlaceId() : places_.of(access.function, *access.statement);
    if (access->op != Op::Copy && is_link(access)) {
      is_cut_ = is_cut_ || (access->op == Op::Store && role != Role::Block &&
                            (role == Role::Inside || !access->step.by.exact()));
    } else if (is_housekeeping(model) || (constant && model.empty())) {
      zeroed_ =
          zeroed_ || (access->op == Op::Store && access->operands.size() == 2 &&
                      access->operands[1].object() != kUninitialized && !places_.record(member));
      if (constant && places_.record(member) && !memories_.contains(member))
        headers_.emplace(member, role);
    } else {
      headers_.emplace(places_.record(member) && !memories_.contains(member) ? member : PlaceId(),
                       role);
    }
  }

  /// False if the pointer goes where it cannot be followed.
  bool visit_stored(Mention store, Role role) {
    const PlaceId place = places_.of(store.function, *store.statement);
    if (is_link(store))
      link_stores_.push_back(store);
    else if (place && !is_head(place) && !is_argument_list(place))
      follow_place(place, role == Role::Start ? role : Role::Inside);
    else
      return !!place;
    return true;
  }

  bool visit_argument(Mention call, Role role) {
    if (const FunctionId callee =
            call.operand == 0 ? FunctionId() : direct_callee(program_, *call.statement)) {
      const auto &parameters = program_.functions[callee].parameters;
      if (call.operand <= parameters.size())
        follow({callee, parameters[call.operand - 1]},
               role == Role::Start || role == Role::Block ? Role::Start : Role::Inside);
      return call.operand <= parameters.size();
    }
    // A hook that is given a whole chunk, and no length, frees it.
    const Function &function = program_.functions[call.function];
    return call.operand != 0 && call->operands[0].reg() && role == Role::Start &&
           std::ranges::none_of(call->operands, [&](Operand each) {
             return each.reg() && is_number(program_, function.registers[each.reg()]);
           });
  }

  bool visit_returned(FunctionId function, Role role) {
    if (group_.contains(function))
      return true;
    for (Mention call : places_.callers(function))
      if (call->results.size() == 1)
        follow({call.function, call->results[0]}, role == Role::Start ? role : Role::Inside);
    return !wrappers_.is_address_taken(function) &&
           !program_.objects[program_.functions[function].object].exported;
  }

  void visit_arithmetic(Mention use, Role role) {
    const bool moves = use->op == Op::Mix || (use->op == Op::Offset && use->step.by != Offsets{});
    if (use.operand >= sources_of(*use.statement).size() || blocks_.contains(use.statement) ||
        (role == Role::Behind && use->op == Op::Offset && !use->step.by.exact()))
      return;
    follow({use.function, use->results[0]}, moves && role != Role::Block ? Role::Inside : role);
  }

  void visit(Mention use, Role role) {
    const Op op = use->op;
    bool followed = true;
    if (forwards(op))
      visit_arithmetic(use, role);
    else if (op == Op::Copy || ((op == Op::Load || op == Op::Store) && use.operand == 0))
      visit_access(use, role);
    else if (op == Op::Store)
      followed = visit_stored(use, role);
    else if (op == Op::Call)
      followed = visit_argument(use, role);
    else if (op == Op::Return)
      followed = visit_returned(use.function, role);
    else if (op == Op::Escape || op == Op::Spawn)
      followed = false;
    // What is computed from addresses as an integer is nearly always a size.
    const RegisterId reg = use->operands[use.operand].reg();
    if (!followed && !is_housekeeping(places_.model_of(use)) &&
        !(reg && is_number(program_, program_.functions[use.function].registers[reg])))
      sealed_ = false;
  }

  const Program &program_;
  Places &places_;
  const Wrappers &wrappers_;
  const Carvers &carvers_;
  std::set<FunctionId> group_;
  std::map<PlaceId, Cursor> cursors_;
  std::set<const Statement *> blocks_;

  Worklist<Way> traced_;
  Worklist<Role> followed_;
  std::set<std::pair<PlaceId, Way>> traced_places_;
  std::set<std::pair<PlaceId, Role>> followed_places_;
  std::set<PlaceId> memories_;
  std::set<ObjectId> objects_;
  std::set<ObjectId> whole_objects_;
  /// What can be judged only when all the pointers are known: the members that are accessed, with
  /// none for plain memory, and the stores of a pointer into a link.
  std::set<std::pair<PlaceId, Role>> headers_;
  std::vector<Mention> link_stores_;

  bool sealed_ = true;
  bool has_origin_ = false;
  bool is_cut_ = false;
  bool zeroed_ = false;
  bool written_ = false;
};

} // namespace

Pools find_pools(const Program &program, const Wrappers &wrappers) {
  Pools pools{Table<FunctionId, Pool>(program.functions.size())};
  Places places(program);
  Carvers carvers;
  // The library shares the pool of a program's own `malloc` or `operator new`.
  for (FunctionId id : program.functions.ids())
    if (const Function &function = program.functions[id];
        function.trusts_types && !program.objects[function.object].replaceable &&
        !is_housekeeping(program.objects[function.object].name))
      if (auto carver = as_carver(program, places, wrappers, id))
        carvers.emplace(id, std::move(*carver));

  // One pool can get its blocks from another, which must then be found first.
  std::set<FunctionId> judged;
  for (size_t before = SIZE_MAX; std::exchange(before, judged.size()) != judged.size();)
    for (const auto &[first, carver] : carvers) {
      if (judged.contains(first))
        continue;
      Audit audit(program, places, wrappers, carvers, first);
      const auto is_known = [&](FunctionId id) {
        return audit.group().contains(id) || pools.allocators[id] != Pool::None;
      };
      if (!std::ranges::all_of(audit.group(), [&](FunctionId id) {
            return std::ranges::all_of(carvers.at(id).relies_on, is_known);
          }))
        continue;
      judged.insert(audit.group().begin(), audit.group().end());
      if (!audit.passes())
        continue;
      for (FunctionId id : audit.group())
        pools.allocators[id] = audit.kind(id);
      audit.add_links(pools);
    }
  return pools;
}

void separate_links(Program &program, const Pools &pools) {
  std::map<const Statement *, ObjectId> cells;
  for (const auto &accesses : pools.links) {
    const ObjectId cell = program.objects.add({.name = "<free list>",
                                               .size = program.pointer_size,
                                               .alignment = program.pointer_size,
                                               .artificial = true,
                                               .fill = kNull});
    for (const Statement *access : accesses)
      cells.emplace(access, cell);
  }
  for (FunctionId id : program.functions.ids())
    if (!cells.empty())
      rewrite(program, id, [&](const Statement &access, Emitter &out) {
        const auto cell = cells.extract(&access);
        if (!cell)
          return false;
        // The block's own bytes are still read or written.
        Statement &touch = out.add(access.op) = access;
        touch.operands.resize(1);
        touch.weak = access.op == Op::Store;
        const Operand address = Operand::address(cell.mapped());
        if (access.op == Op::Load) {
          const RegisterId unused = out.new_register();
          out.last().results = {unused};
          out.last().size = 1;
          out.assign(access.results[0], {out.load(address, {}, program.pointer_size)});
        } else if (access.operands.size() == 2) {
          out.store(address, {}, program.pointer_size, access.operands[1]).weak = true;
        }
        return true;
      });
}

} // namespace lfcpa
