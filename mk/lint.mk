# The linters. Programs that the tests feed to the analysis are data, and are left alone.

find_files = $(sort $(shell find $(1) -type d \( -name lfcpa.dg -o -name programs -o -name inputs \
  -o -name fixtures \) -prune -o -type f \( $(2) \) -print))
LINTED_CXX = $(call find_files,plugin include examples testsuite,-name '*.cc' -o -name '*.h')
LINTED_SHELL = $(shell grep -rlIE '^\#!/bin/(ba)?sh' .ci scripts testsuite)
TIDY_SOURCES := $(filter %.cc,$(LINTED_CXX))
TIDY_GOALS := $(addprefix tidy/,$(TIDY_SOURCES))
# The files under one folder, such as plugin/ir, are checked together; see scripts/tidy.py.
TIDY_GROUPS := $(addprefix tidy-all/,$(sort $(shell printf '%s\n' $(TIDY_SOURCES) | cut -d/ -f1-2)))
TIDY_ARGUMENTS = -- -std=c++20 -fno-caret-diagnostics $(ALL_CPPFLAGS) \
  -isystem $(PLUGIN_DIR)/include $(TIDY_FLAGS)

.PHONY: lint lint-format lint-tidy lint-shell lint-python format $(TIDY_GOALS) $(TIDY_GROUPS)
lint: lint-format lint-shell lint-python lint-tidy
lint-tidy: $(TIDY_GROUPS)

lint-format:
	clang-format --dry-run -Werror $(LINTED_CXX)

format:
	clang-format -i $(LINTED_CXX)

lint-shell:
	shellcheck $(LINTED_SHELL)

lint-python:
	$(PYTHON) -m flake8 bench scripts testsuite
	$(PYTHON) -m mypy --strict --cache-dir=$(BUILD)/mypy bench scripts/tidy.py

$(TIDY_GOALS): tidy/%: % | generated
	clang-tidy --quiet $< $(TIDY_ARGUMENTS)

$(TIDY_GROUPS): tidy-all/%: | generated
	$(PYTHON) scripts/tidy.py $(filter $* $*/%,$(TIDY_SOURCES)) $(TIDY_ARGUMENTS)
