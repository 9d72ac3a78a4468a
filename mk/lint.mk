# The linters. Programs that the tests feed to the analysis are data, and are left alone.

find_files = $(sort $(shell find $(1) -type d \( -name lfcpa.dg -o -name programs -o -name inputs \
  -o -name fixtures \) -prune -o -type f \( $(2) \) -print))
LINTED_CXX = $(call find_files,plugin include examples testsuite,-name '*.cc' -o -name '*.h')
LINTED_SHELL = $(shell grep -rlIE '^\#!/bin/(ba)?sh' .ci scripts testsuite)
TIDY_GOALS := $(addprefix tidy/,$(filter %.cc,$(LINTED_CXX)))

.PHONY: lint lint-format lint-tidy lint-shell lint-python format $(TIDY_GOALS)
lint: lint-format lint-shell lint-python lint-tidy
lint-tidy: $(TIDY_GOALS)

lint-format:
	clang-format --dry-run -Werror $(LINTED_CXX)

format:
	clang-format -i $(LINTED_CXX)

lint-shell:
	shellcheck $(LINTED_SHELL)

lint-python:
	$(PYTHON) -m flake8 bench scripts testsuite
	$(PYTHON) -m mypy --strict --cache-dir=$(BUILD)/mypy bench

$(TIDY_GOALS): tidy/%: % | generated
	clang-tidy --quiet $< -- -std=c++20 -fno-caret-diagnostics $(ALL_CPPFLAGS) \
	  -isystem $(PLUGIN_DIR)/include $(TIDY_FLAGS)
