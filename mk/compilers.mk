# The plugin in every supported GCC, each on a Debian release that has it; see docs/install.md.
#   make check-compilers COMPILERS=trixie/gcc-14 ROOT_MAKEFLAGS="-j1 CXXFLAGS=-O0"

COMPILERS ?= bookworm/gcc-11 bookworm/gcc-12 trixie/gcc-13 trixie/gcc-14 testing/gcc-15 testing/gcc-16
ROOT_MAKEFLAGS ?=

.PHONY: check-compilers
check-compilers: $(BUILD)/lfcpa
	@ROOT_MAKEFLAGS='$(ROOT_MAKEFLAGS)' scripts/check-compilers $< $(COMPILERS)
