# Builds the tools into $(BUILD)/bin. `make help` lists the targets.

VERSION = 1.0.0
BUILD = build
CFLAGS = -O2 -g

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
# Without fused multiply-add, every kernel variant rounds alike and output is the same bytes for each.
MTV_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno -pthread $(WARNINGS)
MTV_CPPFLAGS = -Ilib -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -DMTV_VERSION='"$(VERSION)"'
COMPILE = $(CC) $(MTV_CPPFLAGS) $(CPPFLAGS) $(MTV_CFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

# A *_kernels.c file is compiled once per instruction set; lib/base/simd.h picks one at run time.
KERNEL_SOURCES := $(wildcard lib/*/*_kernels.c)
KERNEL_FLAGS = -O3 -fno-trapping-math
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
VECTOR_VARIANTS = avx2 avx512
endif
FLAGS_avx2 = -mavx2 -mpopcnt
FLAGS_avx512 = -mavx512f -mavx512vl -mavx512bw -mavx512dq -mavx512vpopcntdq -mpopcnt -mprefer-vector-width=512

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY = $(BUILD)/libmtv.a
LIBRARY_OBJECTS := $(call objects,$(filter-out $(KERNEL_SOURCES),$(wildcard lib/*/*.c))) \
	$(foreach variant,portable $(VECTOR_VARIANTS),$(KERNEL_SOURCES:%.c=$(BUILD)/obj/%.$(variant).o))
TOOLS := $(patsubst cmd/%/main.c,%,$(wildcard cmd/*/main.c))
PROGRAMS := $(TOOLS:%=$(BUILD)/bin/%)

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

define kernel_rule
$(BUILD)/obj/%.$(1).o: %.c Makefile
	@mkdir -p $$(@D)
	$$(COMPILE) $(KERNEL_FLAGS) $(FLAGS_$(1)) -DSIMD_VARIANT=$(1) -c -o $$@ $$<
endef
$(foreach variant,portable $(VECTOR_VARIANTS),$(eval $(call kernel_rule,$(variant))))

$(LIBRARY): $(LIBRARY_OBJECTS)
	rm -f $@
	$(AR) rcs $@ $^

define tool_rule
$(BUILD)/bin/$(1): $(call objects,$(wildcard cmd/$(1)/*.c)) $(LIBRARY)
	@mkdir -p $$(@D)
	$$(LINK) -o $$@ $$^ $$(LIBS_$(1)) -lm
endef
LIBS_fimi2bin = -lz
$(foreach tool,$(TOOLS),$(eval $(call tool_rule,$(tool))))

include tests/tests.mk

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*/*.d)
