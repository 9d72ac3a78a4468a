# Unit and property tests. The core is built again under ASan and UBSan, without GCC's headers,
# and each testsuite/unit/NAME_test.cc becomes a program of its own.
#
#   make check-unit                       all of them
#   make check-unit UNIT="offsets trie"   only these
#   make check-unit RC_PARAMS="seed=7 max_success=5000"

UNIT_DIR := $(BUILD)/unit
UNIT_TESTS := $(sort $(wildcard testsuite/unit/*_test.cc))
UNIT ?= $(UNIT_TESTS:testsuite/unit/%_test.cc=%)
# RapidCheck's settings. The seed is fixed so that a run repeats.
RC_PARAMS ?= seed=1 max_success=100
UNIT_SANITIZE ?= -fsanitize=address,undefined -fno-sanitize-recover=all

# What a test may link to. Set UNIT_SOURCES and UNIT_LIBS in another makefile to add to it.
UNIT_SOURCES += $(CORE_SOURCES) $(filter-out %_test.cc,$(wildcard testsuite/unit/*.cc)) \
  $(wildcard testsuite/reference/*.cc)
UNIT_LIBS += $(CORE_LIBS) -lrapidcheck -lgmock -lgtest_main -lgtest -pthread
UNIT_OBJECTS := $(UNIT_SOURCES:%.cc=$(UNIT_DIR)/%.o)
UNIT_TEST_OBJECTS := $(UNIT_TESTS:%.cc=$(UNIT_DIR)/%.o)

# Optimizing instrumented code costs far more time than it saves in these runs.
UNIT_CXXFLAGS ?= -O0 -g1
# The reference solver is not under test, and is where the property tests spend their time.
$(UNIT_DIR)/testsuite/reference/%.o: private UNIT_CXXFLAGS = -O2
$(UNIT_DIR)/testsuite/reference/%.o: private UNIT_SANITIZE =

UNIT_FLAGS = -Itestsuite -D_GLIBCXX_ASSERTIONS $(UNIT_CXXFLAGS) $(UNIT_SANITIZE)

$(UNIT_DIR)/pch.h.gch:
	$(call precompile,precompiled.h,$(UNIT_FLAGS))

$(UNIT_DIR)/%.o: %.cc $(call pch_of,$(UNIT_DIR)) | $(GENERATED_HEADERS)
	@mkdir -p $(@D)
	$(COMPILE) $(UNIT_FLAGS) $(USE_PCH) -c $< -o $@

$(UNIT_DIR)/libunit.a: $(UNIT_OBJECTS)
	rm -f $@
	$(AR) rcsT $@ $^

# First on the line, so that its optimized copies of the containers' templates are the ones kept.
$(UNIT_DIR)/solver_test: UNIT_FIRST = $(filter $(UNIT_DIR)/testsuite/reference/%,$(UNIT_OBJECTS))

$(UNIT_DIR)/%_test: $(UNIT_DIR)/testsuite/unit/%_test.o $(UNIT_DIR)/libunit.a
	$(CXX) $(LDFLAGS) $(UNIT_SANITIZE) $(UNIT_FIRST) $^ $(UNIT_LIBS) -o $@

.SECONDARY: $(UNIT_TEST_OBJECTS)
# First, since it is the longest suite and runs on one core.
TEST_SUITES := check-unit $(TEST_SUITES)
TIDY_FLAGS += -Itestsuite
.PHONY: check-unit
check-unit: $(UNIT:%=$(UNIT_DIR)/%_test)
	@failed=; for test in $^; do \
	  echo "$$test"; \
	  RC_PARAMS='$(RC_PARAMS)' $$test --gtest_brief=1 || failed="$$failed $$test"; \
	done; \
	test -z "$$failed" || { echo "failed:$$failed" >&2; exit 1; }

-include $(UNIT_OBJECTS:.o=.d) $(UNIT_TEST_OBJECTS:.o=.d) $(UNIT_DIR)/pch.d
