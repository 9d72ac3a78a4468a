# The benchmark. BENCHFLAGS picks a subset: make bench BENCHFLAGS="--programs minigzip --parts cost"

BENCHFLAGS ?=
export LFCPA_PROGRAMS ?= $(abspath $(BUILD))/programs

$(BUILD)/bench-analyse: $(call objects,bench/drivers/analyse.cc $(call sources,elf messages)) \
  $(BUILD)/libcore.a
	$(CXX) $(LDFLAGS) -Wl,--gc-sections $^ $(CORE_LIBS) -lelf -pthread -o $@

check-system: $(BUILD)/bench-analyse

.PHONY: bench bench-docs
bench bench-docs: $(BUILD)/liblfcpa.so $(BUILD)/bench-analyse
	@scripts/install-packages programs
	@$(PYTHON) -m bench --plugin $< $(if $(filter bench-docs,$@),--write docs/benchmark.md) $(BENCHFLAGS)

-include $(BUILD)/bench/drivers/analyse.d
