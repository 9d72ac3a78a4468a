# Builds the plugin and the command. The files in mk/ add the other targets.

# The compiler that the plugin is built for, and the compiler that builds it.
GCC ?= gcc
CXX ?= g++
BUILD ?= build
CXXFLAGS ?= -O2
VERSION := 1.0.0

PLUGIN_DIR := $(shell $(GCC) -print-file-name=plugin)
ALL_CPPFLAGS = -Iplugin -Iinclude -I$(BUILD)/generated -DFMT_HEADER_ONLY \
  -DLFCPA_VERSION='"$(VERSION)"' $(CPPFLAGS)
ALL_CXXFLAGS = -std=c++20 -Wall -Wextra -Wno-missing-field-initializers $(WERROR) -fPIC -fvisibility=hidden \
  -fvisibility-inlines-hidden -ffunction-sections $(CXXFLAGS)
GCC_CXXFLAGS = -isystem $(PLUGIN_DIR)/include -fno-rtti

sources = $(sort $(foreach d,$(1),$(wildcard plugin/$(d)/*.cc plugin/$(d)/*/*.cc)))
objects = $(patsubst %.cc,$(BUILD)/%.o,$(1))
CORE_SOURCES := $(call sources,ir memory solver report)
CORE_OBJECTS := $(call objects,$(CORE_SOURCES))
GCC_OBJECTS := $(call objects,$(call sources,gcc))

.DELETE_ON_ERROR:
.PHONY: all clean
all: $(BUILD)/liblfcpa.so

$(GCC_OBJECTS): ALL_CXXFLAGS += $(GCC_CXXFLAGS)

$(BUILD)/%.o: %.cc
	@mkdir -p $(@D)
	$(CXX) $(ALL_CPPFLAGS) $(ALL_CXXFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libcore.a: $(CORE_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/liblfcpa.so: $(GCC_OBJECTS) $(BUILD)/libcore.a
	$(CXX) -shared $(LDFLAGS) -Wl,--exclude-libs,ALL -Wl,--gc-sections $^ -o $@

clean:
	rm -rf $(BUILD)

-include $(CORE_OBJECTS:.o=.d) $(GCC_OBJECTS:.o=.d)
include $(sort $(wildcard mk/*.mk))
