# install, uninstall and deb.
#
# The plugin goes to two places, because GCC hands `-fplugin=liblfcpa.so` to the dynamic loader but
# looks for `-fplugin=liblfcpa` in its own plugin folder. The specs file does too, since GCC finds
# `-specs=lfcpa.specs` only in its own folder. An empty GCC_DIR keeps everything under PREFIX.

PREFIX ?= /usr/local
GCC_DIR ?= $(patsubst %/plugin,%,$(PLUGIN_DIR))
LDCONFIG ?= /sbin/ldconfig

DEST = $(DESTDIR)$(PREFIX)
GCC_DEST = $(DESTDIR)$(GCC_DIR)
PUBLIC_HEADERS = $(wildcard include/lfcpa/*.h)
SHARED_FILES = plugin/lfcpa.specs $(wildcard docs/*.schema.json)
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then $(LDCONFIG); fi

.PHONY: install uninstall deb
all: $(BUILD)/lfcpa.specs

$(BUILD)/lfcpa.specs: plugin/lfcpa.specs
	install -D -m 644 $< $@

install: all
	install -D -m 755 -t "$(DEST)/bin" $(BUILD)/lfcpa
	install -D -m 644 -t "$(DEST)/lib" $(BUILD)/liblfcpa.so
	install -D -m 644 -t "$(DEST)/include/lfcpa" $(PUBLIC_HEADERS)
	install -D -m 644 -t "$(DEST)/share/lfcpa" $(SHARED_FILES)
	install -D -m 644 -t "$(DEST)/share/man/man1" docs/lfcpa.1
ifneq ($(GCC_DIR),)
	@if [ -n "$(DESTDIR)" ] || [ -w "$(GCC_DIR)" ]; then set -x; \
	  install -D -m 644 -t "$(GCC_DEST)/plugin" $(BUILD)/liblfcpa.so && \
	  install -m 644 -t "$(GCC_DEST)" plugin/lfcpa.specs; \
	else echo "note: $(GCC_DIR) is not writable, so -fplugin and -specs need file names."; fi
endif
	@$(REFRESH_LOADER)
	@if [ -z "$(DESTDIR)" ] && ! $(LDCONFIG) -p | grep -qF "$$(realpath "$(PREFIX)")/lib/liblfcpa.so"; then \
	  echo "note: for -fplugin=liblfcpa.so, add $(PREFIX)/lib to LD_LIBRARY_PATH."; fi

uninstall:
	rm -f "$(DEST)/bin/lfcpa" "$(DEST)/lib/liblfcpa.so" "$(DEST)/share/man/man1/lfcpa.1" \
	  $(PUBLIC_HEADERS:%="$(DEST)/%") $(patsubst %,"$(DEST)/share/lfcpa/%",$(notdir $(SHARED_FILES)))
	@for folder in "$(DEST)/include/lfcpa" "$(DEST)/share/lfcpa"; do \
	  [ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; done
ifneq ($(GCC_DIR),)
	@if [ -w "$(GCC_DEST)" ]; then set -x; \
	  rm -f "$(GCC_DEST)/plugin/liblfcpa.so" "$(GCC_DEST)/lfcpa.specs"; fi
endif
	@$(REFRESH_LOADER)

deb: all
	rm -rf $(BUILD)/deb
	$(MAKE) install PREFIX=/usr DESTDIR=$(abspath $(BUILD))/deb
	scripts/build-deb $(BUILD)/deb $(GCC) $(VERSION) $(BUILD)
