# Embedded targets: the firmware example under QEMU, and lwIP.
#
#   make check-firmware FIRMWARE_GCC=arm-none-eabi-gcc    with another compiler for Arm
#   make check-lwip                                       downloads Debian's source package

# By default the cross compiler of system.mk, which is read first.
FIRMWARE_GCC ?= $(filter arm-%,$(OTHER_COMPILERS))
RUN_FIRMWARE_TESTS = cd testsuite/firmware && LFCPA_BUILD='$(abspath $(BUILD))' \
  PYTHONPATH='$(CURDIR):$(CURDIR)/testsuite/cli' $(PYTHON) -B -m unittest

.PHONY: check-firmware check-lwip
TEST_SUITES += check-firmware
check-firmware: all plugin-for-$(FIRMWARE_GCC)
	@export LFCPA_GCC='$(FIRMWARE_GCC)' LFCPA_PLUGIN="$$(realpath \
	  "$$($(MAKE) -s --no-print-directory GCC=$(FIRMWARE_GCC) plugin-path)")"; \
	  $(RUN_FIRMWARE_TESTS) test_example

ifeq ($(filter $(FIRMWARE_GCC),$(OTHER_COMPILERS)),)
.PHONY: plugin-for-$(FIRMWARE_GCC)
plugin-for-$(FIRMWARE_GCC): $(BUILD)/libcore.a
	@$(MAKE) --no-print-directory GCC=$(FIRMWARE_GCC) plugin
endif

check-lwip: all
	@$(RUN_FIRMWARE_TESTS) test_lwip
