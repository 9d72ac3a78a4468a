# The unit tests feed damaged files to the reader of ELF.
UNIT_SOURCES += plugin/elf/image.cc
