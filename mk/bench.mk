# The benchmark. BENCHFLAGS picks a subset: make bench BENCHFLAGS="--programs minigzip --parts builds"

BENCHFLAGS ?=
export LFCPA_PROGRAMS ?= $(abspath $(BUILD))/programs

.PHONY: bench bench-docs
bench bench-docs: $(BUILD)/liblfcpa.so
	@scripts/install-packages programs
	@$(PYTHON) -m bench --plugin $< $(if $(filter bench-docs,$@),--write docs/benchmark.md) $(BENCHFLAGS)
