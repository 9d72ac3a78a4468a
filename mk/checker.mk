# The run-time checker; see docs/checker.md.
#   make soundness SOUNDNESS="--corpus torture --each 2"

SOUNDNESS ?=
CHECKER := $(GCC_BUILD)/checker
checker_objects = $(patsubst testsuite/checker/%.cc,$(CHECKER)/%.o,$(sort $(wildcard \
  $(addprefix testsuite/checker/,$(1)))))
CHECKER_PLUGIN := $(call checker_objects,plugin/*.cc)
CHECKER_SHARED := $(call checker_objects,tables/*.cc linked/notes.cc)
CHECKER_OBJECTS := $(CHECKER_PLUGIN) $(CHECKER_SHARED) $(CHECKER)/linked/main.o
CHECKER_RUNTIME := $(sort $(wildcard testsuite/checker/runtime/*.[ch]))
CHECKER_PYTHON = GCC='$(GCC)' PYTHONPATH='$(CURDIR)' LFCPA_CHECKER='$(abspath $(CHECKER))' \
  LFCPA_PLUGIN='$(abspath $(BUILD))/liblfcpa.so' $(PYTHON)
TEST_SUITES += check-checker check-soundness

.PHONY: checker check-checker check-soundness soundness lint-checker
checker: all $(CHECKER)/checker.so $(CHECKER)/tabulate-linked $(CHECKER)/runtime.o

$(CHECKER_OBJECTS): $(CHECKER)/%.o: testsuite/checker/%.cc $(GCC_VERSION_HEADER)
	@mkdir -p $(@D)
	$(CXX) $(ALL_CPPFLAGS) $(ALL_CXXFLAGS) $(CHECKER_FLAGS) -MMD -MP -c $< -o $@

# Only the tables handle enough data to be worth optimizing.
CHECKER_FLAGS = -O0
$(CHECKER_PLUGIN): CHECKER_FLAGS += $(GCC_CXXFLAGS)
$(CHECKER)/tables/tables.o: CHECKER_FLAGS = -O1

# From an archive the linker takes the translation, and leaves the product's `plugin_init`.
$(CHECKER)/product.a: $(GCC_OBJECTS)
	@mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(CHECKER)/checker.so: $(CHECKER_PLUGIN) $(CHECKER_SHARED) $(CHECKER)/product.a $(BUILD)/libcore.a
	$(CXX) -shared $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,--gc-sections $^ -o $@

$(CHECKER)/tabulate-linked: $(CHECKER)/linked/main.o $(CHECKER_SHARED) \
  $(call objects,$(call sources,elf messages)) $(BUILD)/libcore.a
	$(CXX) $(LDFLAGS) -Wl,--gc-sections $^ $(CORE_LIBS) -lelf -pthread -o $@

$(CHECKER)/runtime.o: $(CHECKER_RUNTIME)
	@mkdir -p $(@D)
	$(GCC) -O2 -Wall -Wextra $(WERROR) -fno-builtin -fno-tree-loop-distribute-patterns -r \
	  $(filter %.c,$^) -o $@

check-checker: checker
	@$(CHECKER_PYTHON) -m unittest discover -s testsuite/checker

check-soundness: checker
	@$(CHECKER_PYTHON) testsuite/checker/soundness.py --sample $(SOUNDNESS)

soundness: checker
	@$(CHECKER_PYTHON) testsuite/checker/soundness.py $(SOUNDNESS)

lint-python: lint-checker
lint-checker:
	$(PYTHON) -m mypy --strict --cache-dir=$(BUILD)/mypy-checker testsuite/checker/soundness.py

-include $(CHECKER_OBJECTS:.o=.d)
