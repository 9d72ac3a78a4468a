# make PLUGIN=/path/to/liblfcpa.so, with the plugin that was built for this compiler.

CC = arm-none-eabi-gcc
PLUGIN = liblfcpa.so
LFCPA = lfcpa
OPTIMIZE = -Os

# The flags of the second line also let a compiler for Linux build it.
CFLAGS = -mcpu=cortex-m3 -mthumb -Wall -Wextra $(OPTIMIZE) -ffreestanding -nostdlib \
  -mfloat-abi=soft -fno-pie -static -Wl,--build-id=none \
  -fplugin=$(PLUGIN) -fplugin-arg-liblfcpa-embed
SOURCES = startup.c kernel.c drivers.c main.c

firmware.elf: $(SOURCES) board.h board.ld
	$(CC) $(CFLAGS) -T board.ld $(SOURCES) -o $@

.PHONY: run check
run: firmware.elf
	qemu-system-arm -machine mps2-an385 -nodefaults -display none -serial stdio -no-reboot -kernel $<

check: firmware.elf
	$(LFCPA) stack $< --limit nested=1024 --limit logger=768 --limit sampler=512
