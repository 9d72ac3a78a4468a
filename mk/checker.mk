# The run-time checker; see docs/soundness.md.
#   make soundness SOUNDNESS="--corpus torture --each 2"

SOUNDNESS ?=
CHECKER := $(GCC_BUILD)/checker
CHECKER_OBJECTS := $(patsubst testsuite/checker/plugin/%.cc,$(CHECKER)/%.o, \
  $(sort $(wildcard testsuite/checker/plugin/*.cc)))
CHECKER_RUNTIME := $(sort $(wildcard testsuite/checker/runtime/*.[ch]))
CHECKER_PYTHON = GCC='$(GCC)' PYTHONPATH='$(CURDIR)' LFCPA_CHECKER='$(abspath $(CHECKER))' \
  LFCPA_PLUGIN='$(abspath $(BUILD))/liblfcpa.so' $(PYTHON)
TEST_SUITES += check-checker check-soundness

.PHONY: checker check-checker check-soundness soundness lint-checker
checker: all $(CHECKER)/checker.so $(CHECKER)/runtime.o

$(CHECKER_OBJECTS): $(CHECKER)/%.o: testsuite/checker/plugin/%.cc $(GCC_VERSION_HEADER)
	@mkdir -p $(@D)
	$(CXX) $(ALL_CPPFLAGS) $(ALL_CXXFLAGS) $(GCC_CXXFLAGS) -O0 -MMD -MP -c $< -o $@

# From an archive the linker takes the translation, and leaves the product's `plugin_init`.
$(CHECKER)/product.a: $(GCC_OBJECTS)
	@mkdir -p $(@D) && rm -f $@
	$(AR) qcs $@ $^

$(CHECKER)/checker.so: $(CHECKER_OBJECTS) $(CHECKER)/product.a $(BUILD)/libcore.a
	$(CXX) -shared $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,--gc-sections $^ -o $@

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
