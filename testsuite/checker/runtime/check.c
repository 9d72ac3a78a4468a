/* Holds each address that the program reaches against each analysis's set, and reports on stderr:

     t.c:9:3: load: violation (trust/1): reaches main::x+8, which is not in {a+0, main::x+0}
     lfcpa-check trust/1: checks=120 unknown=3 number=0 library=0 non_null=14 violations=1

   A site is reported once per analysis, and counted each time. */
#include "extents.h"

#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

void *__libc_calloc(size_t count, size_t size);

/* From the worst to the best. */
enum verdict {
  VIOLATION,
  /* An object of the program that has not escaped, where the set holds a plain number. */
  BY_NUMBER,
  /* Outside memory or an escaped object, where the set holds `unknown`. */
  BY_UNKNOWN,
  /* Outside memory, where the set names a library's object. */
  BY_LIBRARY,
  NAMED,
  VERDICTS
};

enum { NULL_PAGE_SIZE = 4096, LOCATIONS_SHOWN = 12 };

static uint64_t counts[CHECK_MAX_ANALYSES][VERDICTS];
/* Loads and tests of a pointer that was rightly claimed not to be null. */
static uint64_t non_null[CHECK_MAX_ANALYSES];

struct access {
  const struct check_site *site;
  uintptr_t address;
  /* Its set in the running context, for the analysis that has such sets. */
  uint32_t own_set;
  /* The first extent that holds the address, if any. */
  struct extent reached;
  enum verdict verdicts[CHECK_MAX_ANALYSES];
};

static const char *text(uint32_t index) { return TABLE(char, text) + index; }

static const char *object_name(uint32_t object) {
  return text(TABLE(struct check_object, objects)[object].name);
}

static const struct check_site *site_of(uintptr_t id) {
  return &TABLE(struct check_site, sites)[unit_of(id)->first_site + (uint32_t)id];
}

static const struct check_set *set_of(const struct check_site *site, unsigned analysis) {
  return &TABLE(struct check_set, sets)[site->sets[analysis]];
}

static const struct check_set *set_at(const struct access *access, unsigned analysis) {
  return analysis == __lfcpa_check_tables->by_context
             ? &TABLE(struct check_set, sets)[access->own_set]
             : set_of(access->site, analysis);
}

static struct access access_in(uint32_t context, const struct check_site *site, uintptr_t address) {
  const struct check_header *tables = __lfcpa_check_tables;
  struct access access = {.site = site, .address = address};
  if (tables->by_context < tables->analyses)
    access.own_set = find_row(TABLE(struct check_row, own_sets), tables->own_set_count,
                              (uint32_t[]){context, site - TABLE(struct check_site, sites), 0},
                              site->sets[tables->by_context]);
  return access;
}

static const struct check_location *location_at(uint32_t index) {
  return &TABLE(struct check_location, locations)[TABLE(uint32_t, lists)[index]];
}

/* By the definition of `Offsets`, and on purpose not by the product's own test. */
static bool has_offset(const struct check_location *location, int64_t offset) {
  const int64_t distance = offset - location->first;
  if (location->stride == 0)
    return distance == 0;
  if (!location->bounded)
    return distance % location->stride == 0;
  if (distance < 0)
    return false;
  int64_t outer = distance < location->span ? distance : location->span;
  for (outer -= outer % location->stride; outer >= 0 && distance - outer <= location->inner_span;
       outer -= location->stride)
    if (distance == outer || (distance - outer) % location->inner_stride == 0)
      return true;
  return false;
}

static bool has_location(const struct check_set *set, uint32_t object, int64_t offset) {
  uint32_t low = set->locations.begin;
  for (uint32_t high = set->locations.end; low < high;) {
    const uint32_t middle = low + (high - low) / 2;
    if (location_at(middle)->object < object)
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < set->locations.end && location_at(low)->object == object; low++)
    if (has_offset(location_at(low), offset))
      return true;
  return false;
}

static enum verdict judge_outside(const struct check_set *set, enum owner owner) {
  if (set->flags & CHECK_LIBRARY_SYMBOL || (set->flags & CHECK_LIBRARY_MEMORY && owner == LIBRARY))
    return BY_LIBRARY;
  return set->flags & CHECK_UNKNOWN ? BY_UNKNOWN : VIOLATION;
}

static enum verdict judge(const struct access *access, unsigned analysis,
                          const struct extent *extent) {
  const struct check_set *set = set_at(access, analysis);
  bool escaped = false;
  for (uint32_t i = extent->objects.begin; i < extent->objects.end; i++) {
    const uint32_t object = TABLE(uint32_t, lists)[i];
    if (has_location(set, object, (int64_t)(access->address - extent->begin)))
      return NAMED;
    escaped |= TABLE(struct check_object, objects)[object].escaped >> analysis & 1;
  }
  if (escaped && set->flags & CHECK_UNKNOWN)
    return BY_UNKNOWN;
  if (extent->owner != PROGRAM)
    return judge_outside(set, extent->owner);
  return set->flags & CHECK_NUMBER ? BY_NUMBER : VIOLATION;
}

static bool judge_all(const struct extent *extent, void *context) {
  struct access *access = context;
  if (!access->reached.end)
    access->reached = *extent;
  bool settled = true;
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++) {
    const enum verdict verdict = judge(access, analysis, extent);
    if (verdict > access->verdicts[analysis])
      access->verdicts[analysis] = verdict;
    settled &= access->verdicts[analysis] == NAMED;
  }
  return settled;
}

static void print_set(const struct check_set *set) {
  dprintf(STDERR_FILENO, "which is not in {");
  for (uint32_t i = set->locations.begin; i < set->locations.end; i++) {
    const struct check_location *location = location_at(i);
    if (i - set->locations.begin == LOCATIONS_SHOWN) {
      dprintf(STDERR_FILENO, ", ...");
      break;
    }
    dprintf(STDERR_FILENO, "%s%s%+" PRId64, i == set->locations.begin ? "" : ", ",
            object_name(location->object), location->first);
    if (location->stride)
      dprintf(STDERR_FILENO, "+%" PRId64 "i", location->stride);
    if (location->stride && location->bounded)
      dprintf(STDERR_FILENO, "(to %" PRId64 ")", location->span);
  }
  dprintf(STDERR_FILENO, "}\n");
}

static bool first_report(const struct check_site *site, unsigned analysis) {
  static uint8_t *reported;
  if (!reported)
    reported = __libc_calloc(__lfcpa_check_tables->site_count, 1);
  uint8_t *bits = &reported[site - TABLE(struct check_site, sites)];
  const bool first = !(*bits >> analysis & 1);
  *bits |= 1U << analysis;
  return first;
}

static void report(const struct access *access, unsigned analysis) {
  if (!first_report(access->site, analysis))
    return;
  const struct check_set *set = set_at(access, analysis);
  dprintf(STDERR_FILENO, "%s: violation (%s): ", text(access->site->description),
          text(__lfcpa_check_tables->analysis_names[analysis]));
  if (set->flags & CHECK_UNREACHED) {
    dprintf(STDERR_FILENO, "runs, but counts as unreached\n");
  } else if (set->flags & CHECK_DEAD) {
    dprintf(STDERR_FILENO, "its pointer counts as dead\n");
  } else if (set->flags & CHECK_UNTRANSLATED) {
    dprintf(STDERR_FILENO, "is missing from the IR\n");
  } else {
    const struct extent *extent = &access->reached;
    if (extent->end)
      dprintf(STDERR_FILENO, "reaches %s%+" PRId64 ", ",
              object_name(TABLE(uint32_t, lists)[extent->objects.begin]),
              (int64_t)(access->address - extent->begin));
    else if (!access->address)
      dprintf(STDERR_FILENO, "is null, ");
    else if (access->address == POISON)
      dprintf(STDERR_FILENO, "is uninitialised, ");
    else
      dprintf(STDERR_FILENO, "reaches outside memory, ");
    print_set(set);
  }
}

/* Whether any analysis says something about the site. Most hooks of a linked program end here. */
static bool has_claims(const struct check_site *site) {
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++)
    if (!(set_of(site, analysis)->flags & CHECK_NO_CLAIM))
      return true;
  return false;
}

void __lfcpa_check_access(uintptr_t frame, uintptr_t site, uintptr_t address) {
  if (!has_claims(site_of(site)) || !enter_runtime())
    return;
  resume_frame(frame);
  struct access access = access_in(current_context(), site_of(site), address);
  visit_extents(address, judge_all, &access);
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++) {
    const struct check_set *set = set_at(&access, analysis);
    enum verdict verdict =
        access.reached.end ? access.verdicts[analysis] : judge_outside(set, LIBRARY);
    if (address < NULL_PAGE_SIZE && set->flags & CHECK_NULL)
      verdict = NAMED;
    counts[analysis][verdict]++;
    if (verdict == VIOLATION)
      report(&access, analysis);
  }
  leave_runtime();
}

/* The only claim about a block is that it is not reached. */
void __lfcpa_check_reached(uintptr_t id) {
  const struct check_site *site = site_of(id);
  if (!has_claims(site) || !enter_runtime())
    return;
  const struct access access = access_in(CHECK_NO_CONTEXT, site, 0);
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++)
    if (!(set_of(site, analysis)->flags & CHECK_NO_CLAIM)) {
      counts[analysis][VIOLATION]++;
      report(&access, analysis);
    }
  leave_runtime();
}

/* The claims about a pointer that is loaded or tested are that it is not null, or has a value. */
void __lfcpa_check_value(uintptr_t frame, uintptr_t site, uintptr_t pointer) {
  const bool suspect = !pointer || pointer == POISON;
  if (!(suspect || has_claims(site_of(site))) || !enter_runtime())
    return;
  resume_frame(frame);
  const struct access access =
      access_in(suspect ? current_context() : CHECK_NO_CONTEXT, site_of(site), pointer);
  const uint32_t allowing = CHECK_NO_CLAIM | (pointer ? 0 : CHECK_NULL);
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++) {
    const uint32_t flags = set_at(&access, analysis)->flags;
    if (suspect && !(flags & allowing)) {
      counts[analysis][VIOLATION]++;
      report(&access, analysis);
    } else if (!(flags & (CHECK_NO_CLAIM | CHECK_NULL))) {
      non_null[analysis]++;
    }
  }
  leave_runtime();
}

/* The lowest priority that a program may use, so that it runs after the program's destructors. */
__attribute__((destructor(101))) static void print_counts(void) {
  const bool entered = enter_runtime();
  for (unsigned analysis = 0; analysis < __lfcpa_check_tables->analyses; analysis++) {
    const uint64_t *count = counts[analysis];
    uint64_t checks = 0;
    for (unsigned verdict = 0; verdict < VERDICTS; verdict++)
      checks += count[verdict];
    dprintf(STDERR_FILENO,
            "lfcpa-check %s: checks=%" PRIu64 " unknown=%" PRIu64 " number=%" PRIu64
            " library=%" PRIu64 " non_null=%" PRIu64 " violations=%" PRIu64 "\n",
            text(__lfcpa_check_tables->analysis_names[analysis]), checks, count[BY_UNKNOWN],
            count[BY_NUMBER], count[BY_LIBRARY], non_null[analysis], count[VIOLATION]);
  }
  if (entered)
    leave_runtime();
}
