# Builds the tools into $(BUILD)/bin. `make help` lists the targets.

VERSION = 1.2.0
BUILD = build
CFLAGS ?= -O2 -g

WARNINGS = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
	-Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
# Without fused multiply-add, every kernel variant rounds alike and output is the same bytes for each.
MTV_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno -pthread $(WARNINGS)
MTV_CPPFLAGS = -Ilib -Icmd -I$(BUILD)/embedded -D_XOPEN_SOURCE=700 -D_FILE_OFFSET_BITS=64 -DMTV_VERSION='"$(VERSION)"'
COMPILE = $(CC) $(MTV_CPPFLAGS) $(CPPFLAGS) $(MTV_CFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)

# $(call sources,FOLDERS,PATTERN): the files in those folders, or up to three levels below them.
sources = $(wildcard $(foreach folder,$(1),$(folder)/$(2) $(folder)/*/$(2) $(folder)/*/*/$(2) $(folder)/*/*/*/$(2)))

# A *_kernels.c file is compiled once per instruction set; lib/base/simd.h picks one at run time.
KERNEL_FLAGS = -O3 -fno-trapping-math
TARGET_MACROS := $(shell $(CC) $(CFLAGS) -dM -E - </dev/null 2>/dev/null || echo __$$(uname -m)__)
ifneq ($(filter __x86_64__,$(TARGET_MACROS)),)
VECTOR_VARIANTS = avx2 avx512
endif
# The x87 unit of 32-bit x86 keeps extra digits in its registers; lib/base/vector.h needs doubles.
ifneq ($(filter __i386__,$(TARGET_MACROS)),)
MTV_CFLAGS += -msse2 -mfpmath=sse
endif
FLAGS_avx2 = -mavx2 -mpopcnt
FLAGS_avx512 = -mavx512f -mavx512vl -mavx512bw -mavx512dq -mavx512vpopcntdq -mpopcnt -mprefer-vector-width=512

# $(call objects,SOURCES): their object files, with every variant of a kernel.
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out %_kernels.c,$(1))) \
	$(foreach variant,portable $(VECTOR_VARIANTS),$(patsubst %.c,$(BUILD)/obj/%.$(variant).o,$(filter %_kernels.c,$(1))))
LIBRARY = $(BUILD)/libmtv.a
TOOLS := $(patsubst cmd/%/main.c,%,$(wildcard cmd/*/main.c))
SCRIPT_TOOLS := $(patsubst pipelines/%.1,%,$(wildcard pipelines/*.1))
PROGRAMS := $(addprefix $(BUILD)/bin/,$(TOOLS) $(SCRIPT_TOOLS))

# In `make -j deps demo`, whatever needs a package waits for it.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

# Starts a recipe line: prints the target's name in place of the command, unless V=1 or -s was given.
ifneq ($(V),1)
BRIEFLY = @$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,echo '  $@';)
endif

.PHONY: all help deps demo clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(PROGRAMS) ## build the tools into build/bin; V=1 shows the commands

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-13s %s\n", $$1, $$2 }' $(filter-out %.d,$(MAKEFILE_LIST))

deps: ## install the missing ones of a C compiler, zlib's headers, Bats and shunit2
	@CC='$(CC)' pipelines/install-deps

demo: all ## show the findings in made-up baskets and in a made-up table
	@echo "Both samples are made up."
	$(BUILD)/bin/mtv pipelines/demo/baskets.csv
	@echo
	$(BUILD)/bin/mtv pipelines/demo/gym.csv

clean: ## remove build/
	rm -rf $(BUILD)

$(BUILD)/obj/%.o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(BRIEFLY) $(COMPILE) -c -o $@ $<

define kernel_rule
$(BUILD)/obj/%.$(1).o: %.c Makefile | $(AFTER_DEPS)
	@mkdir -p $$(@D)
	$$(BRIEFLY) $$(COMPILE) $(KERNEL_FLAGS) $(FLAGS_$(1)) -DSIMD_VARIANT=$(1) -c -o $$@ $$<
endef
$(foreach variant,portable $(VECTOR_VARIANTS),$(eval $(call kernel_rule,$(variant))))

$(LIBRARY): $(call objects,$(call sources,lib,*.c))
	@rm -f $@
	$(BRIEFLY) $(AR) rcs $@ $^

define tool_rule
$(BUILD)/bin/$(1): $(call objects,$(call sources,cmd/$(1),*.c) $(BORROWED_$(1))) $(LIBRARY)
	@mkdir -p $$(@D)
	$$(BRIEFLY) $$(LINK) -o $$@ $$^ $$(LIBS_$(1)) -lm
endef
LIBS_fimi2bin = -lz
BORROWED_mtv = $(patsubst %,cmd/%/options.c,fimi2bin mtv-step mtv-rules mtv-links mtv-segments mtv-report)
$(foreach tool,$(TOOLS),$(eval $(call tool_rule,$(tool))))

# The report's style sheet and script, as lists of bytes for its C source to include.
EMBEDDED := $(BUILD)/embedded/page.css.inc $(BUILD)/embedded/page.js.inc
$(BUILD)/embedded/%.inc: cmd/mtv-report/forms/page/%
	@mkdir -p $(@D)
	$(BRIEFLY) od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' >$@
$(BUILD)/obj/cmd/mtv-report/forms/page/page.o $(BUILD)/tidy/cmd/mtv-report/forms/page/page.ok: $(EMBEDDED)

$(SCRIPT_TOOLS:%=$(BUILD)/bin/%): $(BUILD)/bin/%: pipelines/%
	@mkdir -p $(@D)
	$(BRIEFLY) install -m 755 $< $@

include tests/tests.mk pipelines/bench/bench.mk pipelines/release.mk

-include $(call sources,$(BUILD)/obj/*,*.d)
