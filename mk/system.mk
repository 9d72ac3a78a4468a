# Tests of the product as a whole: installing, packaging, other compilers, the scripts, real input.
# make check-system SYSTEM=test_install runs one file.

SYSTEM ?= $(filter-out test_compilers,$(basename $(notdir $(wildcard testsuite/system/test_*.py))))
OTHER_COMPILERS := gcc-11 arm-linux-gnueabihf-gcc-12
RUN_SYSTEM_TESTS = LFCPA_BUILD='$(abspath $(BUILD))' PYTHONPATH='$(CURDIR):$(CURDIR)/testsuite/system' \
  PCH=$(PCH) $(PYTHON) -m unittest
TEST_SUITES += check-system check-compilers

.PHONY: check-system check-compilers $(OTHER_COMPILERS:%=plugin-for-%)
check-system: all
	@$(RUN_SYSTEM_TESTS) $(SYSTEM)

check-compilers: all $(OTHER_COMPILERS:%=plugin-for-%)
	@$(RUN_SYSTEM_TESTS) test_compilers

$(OTHER_COMPILERS:%=plugin-for-%): plugin-for-%: $(BUILD)/libcore.a
	@$(MAKE) --no-print-directory GCC=$* plugin
