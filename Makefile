# Builds the plugin and the command. The files in mk/ add the other targets.

# The compiler that the plugin is built for, and the compiler that builds it.
GCC ?= gcc
CXX ?= g++
BUILD ?= build
CXXFLAGS ?= -O2
PYTHON ?= /usr/bin/python3
VERSION := 1.0.0

# What includes GCC's headers is built in a folder for that exact GCC; the core is shared.
PLUGIN_DIR := $(shell $(GCC) -print-file-name=plugin)
GCC_VERSION_HEADER := $(PLUGIN_DIR)/include/plugin-version.h
GCC_ID := $(shell $(GCC) -dumpmachine)-$(shell $(GCC) -dumpfullversion)-$(firstword \
  $(shell cksum $(GCC_VERSION_HEADER) 2>/dev/null))
GCC_BUILD := $(BUILD)/$(GCC_ID)

ALL_CPPFLAGS = -Iplugin -Iinclude -I$(BUILD)/generated -DFMT_HEADER_ONLY \
  -DLFCPA_VERSION='"$(VERSION)"' $(CPPFLAGS)
ALL_CXXFLAGS = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers $(WERROR) -fPIC \
  -fvisibility=hidden -fvisibility-inlines-hidden -ffunction-sections $(CXXFLAGS)
GCC_CXXFLAGS = -isystem $(PLUGIN_DIR)/include -fno-rtti

sources = $(sort $(foreach d,$(1),$(wildcard plugin/$(d)/*.cc plugin/$(d)/*/*.cc)))
objects = $(patsubst %.cc,$(BUILD)/%.o,$(1))
CORE_SOURCES := $(call sources,ir memory solver names report)
CORE_OBJECTS := $(call objects,$(CORE_SOURCES))
CORE_LIBS := -lzstd
GCC_OBJECTS := $(patsubst %.cc,$(GCC_BUILD)/%.o,$(call sources,gcc))

.DELETE_ON_ERROR:
.PHONY: all clean
all: $(BUILD)/liblfcpa.so

COMPILE = $(CXX) $(ALL_CPPFLAGS) $(ALL_CXXFLAGS) -MMD -MP

# Each folder of objects has a precompiled header, since one fits only the flags it was made with.
# ccache cannot cache what uses one.
PCH ?= $(if $(findstring ccache,$(CXX)),no,yes)
pch_of = $(if $(filter yes,$(PCH)),$(1)/pch.h.gch)
# GCC 12 gives false warnings about bounds in the inline functions of a precompiled header.
PCH_WARNINGS := -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread
USE_PCH = $(patsubst %.gch,$(PCH_WARNINGS) -fpch-deps -include %,$(filter %.gch,$^))

# $(call precompile,HEADERS,FLAGS) is the recipe of a pch.h.gch.
define precompile
@mkdir -p $(@D) && printf '#include "%s"\n' $(1) > $(@:.gch=)
$(COMPILE) $(2) -MF $(@D)/pch.d -MT $@ -x c++-header $(@:.gch=) -o $@
endef

$(BUILD)/pch.h.gch:
	$(call precompile,precompiled.h)

# GCC defines `optimize` as a macro: options.h goes before its headers, and options.cc without them.
$(GCC_BUILD)/plugin/gcc/options.o: private USE_PCH =
$(GCC_BUILD)/pch.h.gch: $(GCC_VERSION_HEADER)
	$(call precompile,precompiled.h gcc/options.h gcc/gcc.h,$(GCC_CXXFLAGS))

$(BUILD)/%.o: %.cc $(call pch_of,$(BUILD))
	@mkdir -p $(@D)
	$(COMPILE) $(USE_PCH) -c $< -o $@

# References to the compiler are made weak. Another GCC lacks some of the symbols, and would refuse
# the plugin before it could say which version it was built for.
$(GCC_OBJECTS): $(GCC_BUILD)/%.o: %.cc $(GCC_BUILD)/symbols $(call pch_of,$(GCC_BUILD))
	@mkdir -p $(@D)
	$(COMPILE) $(GCC_CXXFLAGS) $(USE_PCH) -c $< -o $@
	@objcopy --weaken-symbols=$(GCC_BUILD)/symbols $@

$(GCC_BUILD)/symbols: $(GCC_VERSION_HEADER)
	@mkdir -p $(@D)
	nm -D --defined-only -j $(shell $(GCC) -print-prog-name=cc1) > $@

$(GCC_VERSION_HEADER):
	$(error $(GCC) has no plugin headers; Debian has them in gcc-VERSION-plugin-dev[-TARGET])

$(BUILD)/libcore.a: $(CORE_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(GCC_BUILD)/liblfcpa.so: $(GCC_OBJECTS) $(BUILD)/libcore.a
	$(CXX) -shared $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,--gc-sections $^ $(CORE_LIBS) -o $@

# build/liblfcpa.so is the plugin for the GCC of the last `make`.
$(BUILD)/liblfcpa.so: $(GCC_BUILD)/liblfcpa.so $(BUILD)/selected-$(GCC_ID)
	cp --remove-destination $< $@

$(BUILD)/selected-$(GCC_ID):
	@mkdir -p $(@D) && rm -f $(BUILD)/selected-* && touch $@

# The plugin for GCC without making it the selected one, and where it is.
.PHONY: plugin plugin-path
plugin: $(GCC_BUILD)/liblfcpa.so
plugin-path:
	@echo $(GCC_BUILD)/liblfcpa.so

clean:
	rm -rf $(BUILD)

-include $(CORE_OBJECTS:.o=.d) $(GCC_OBJECTS:.o=.d) $(BUILD)/pch.d $(GCC_BUILD)/pch.d
include $(sort $(wildcard mk/*.mk))

.PHONY: check-all generated
generated: $(GENERATED_HEADERS)
check-all: $(TEST_SUITES)
