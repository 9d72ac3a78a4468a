# The `lfcpa` command and its tests.
#
#   make check-cli                              end-to-end tests
#   make check-cli CLI_TESTS="-k test_query"    only those that match
#   make check-programs                         minigzip, libuv and objdump, by their own build systems

CLI_SOURCES := $(call sources,answers cli elf expressions lsp messages reasons saved stack)
CLI_OBJECTS := $(call objects,$(CLI_SOURCES))
CLI_TESTS ?=
CLI_ENVIRONMENT = LFCPA_BUILD='$(abspath $(BUILD))' LFCPA_GCC='$(GCC)' PYTHONPATH='$(CURDIR)' \
  PYTHONDONTWRITEBYTECODE=1

all: $(BUILD)/lfcpa

$(CLI_OBJECTS): | $(GENERATED_HEADERS)

# Parsing a command line takes no time, and optimizing CLI11 takes a lot.
$(BUILD)/plugin/cli/main.o: private ALL_CXXFLAGS += -O0

# No test reads or fills the cache of whoever runs it.
check-%: export XDG_CACHE_HOME = $(abspath $(BUILD))/cache

$(BUILD)/lfcpa: $(CLI_OBJECTS) $(BUILD)/libcore.a
	$(CXX) $(LDFLAGS) -Wl,--gc-sections $^ $(CORE_LIBS) -lelf -pthread -o $@

UNIT_SOURCES += plugin/elf/binary.cc $(call sources,expressions messages)
UNIT_LIBS += -lelf

.PHONY: check-cli check-programs
TEST_SUITES += check-cli
check-cli: all
	$(CLI_ENVIRONMENT) $(PYTHON) -m unittest discover -s testsuite/cli $(CLI_TESTS)

check-programs: all
	$(CLI_ENVIRONMENT) $(PYTHON) testsuite/cli/real_programs.py $(PROGRAMS)

-include $(CLI_OBJECTS:.o=.d)
