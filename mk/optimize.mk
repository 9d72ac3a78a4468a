# Runs programs that were built with `optimize`; see docs/optimize.md.
#   make miscompile MISCOMPILE="--corpus csmith --each 1"

MISCOMPILE ?=
RUN_MISCOMPILE = GCC='$(GCC)' PYTHONPATH='$(CURDIR):$(CURDIR)/testsuite/checker' \
  LFCPA_PLUGIN='$(abspath $(BUILD))/liblfcpa.so' $(PYTHON) testsuite/optimize/miscompile.py
TEST_SUITES += check-miscompile

.PHONY: miscompile check-miscompile
miscompile: $(BUILD)/liblfcpa.so
	@$(RUN_MISCOMPILE) $(MISCOMPILE)

# Without inlining, small programs keep the calls that the sets are about.
check-miscompile: $(BUILD)/liblfcpa.so
	@$(RUN_MISCOMPILE) --sample --each 1 --flags=-fno-inline $(MISCOMPILE)
