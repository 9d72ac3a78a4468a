# The DejaGnu suites. TESTS picks folders or files: make check TESTS="paper c/strong-update.c"

TESTS ?=
RUNTESTFLAGS ?=
DEJAGNU_OUTPUT := $(abspath $(BUILD))/dejagnu
TEST_SUITES += check

.PHONY: check
check: all
	@mkdir -p $(DEJAGNU_OUTPUT)
	@cd $(DEJAGNU_OUTPUT) && rm -f lfcpa.sum && \
	  DEJAGNU=/dev/null runtest --tool lfcpa --srcdir $(CURDIR)/testsuite --outdir $(DEJAGNU_OUTPUT) \
	  LFCPA_GCC='$(GCC)' LFCPA_BUILD='$(abspath $(BUILD))' LFCPA_ONLY='$(TESTS)' $(RUNTESTFLAGS); \
	  awk -v status=$$? -f $(CURDIR)/scripts/count-dejagnu.awk lfcpa.sum
