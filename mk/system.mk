# Tests of the product as a whole: installing, packaging, other compilers, the scripts, real input.
# make check-system SYSTEM=test_install runs one file.

SYSTEM ?= $(filter-out test_compilers,$(basename $(notdir $(wildcard testsuite/system/test_*.py))))
# A second version and a cross compiler, as scripts/packages.txt installs them.
GCC_MAJOR := $(firstword $(subst ., ,$(shell $(GCC) -dumpversion)))
OTHER_COMPILERS := gcc-$(if $(filter 11,$(GCC_MAJOR)),12,$(shell expr $(GCC_MAJOR) - 1)) \
  arm-linux-gnueabihf-gcc-$(GCC_MAJOR)
RUN_SYSTEM_TESTS = LFCPA_BUILD='$(abspath $(BUILD))' PYTHONPATH='$(CURDIR):$(CURDIR)/testsuite/system' \
  PCH=$(PCH) $(PYTHON) -m unittest
TEST_SUITES += check-system check-other-gcc

.PHONY: check-system check-other-gcc $(OTHER_COMPILERS:%=plugin-for-%)
check-system: all
	@$(RUN_SYSTEM_TESTS) $(SYSTEM)

check-other-gcc: all $(OTHER_COMPILERS:%=plugin-for-%)
	@LFCPA_COMPILERS='$(GCC) $(OTHER_COMPILERS)' $(RUN_SYSTEM_TESTS) test_compilers

$(OTHER_COMPILERS:%=plugin-for-%): plugin-for-%: $(BUILD)/libcore.a
	@$(MAKE) --no-print-directory GCC=$* plugin
