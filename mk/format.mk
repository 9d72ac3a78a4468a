# The file format: FlatBuffers' header for its schema, and Zstandard.

FLATC ?= flatc
FORMAT_HEADER := $(BUILD)/generated/unit_generated.h
GENERATED_HEADERS += $(FORMAT_HEADER)

$(FORMAT_HEADER): plugin/ir/format/unit.fbs
	@mkdir -p $(@D)
	$(FLATC) --cpp -o $(@D) $<

$(BUILD)/plugin/ir/format/payload.o $(BUILD)/unit/plugin/ir/format/payload.o: $(FORMAT_HEADER)
