# The part of the Makefile that tests and lints.

DATA ?= ../shared/data
TESTS =

# Each tests/unit/NAME.c and tests/tools/NAME.c is a program, linked with tests/support/*.c.
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c tests/tools/*.c))

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(call objects,$(wildcard tests/support/*.c)) $(LIBRARY)
	@mkdir -p $(@D)
	$(BRIEFLY) $(LINK) -o $@ $(filter-out $(LIBRARY),$^) $(LIBRARY) $(TEST_LIBS) -lm
$(BUILD)/obj/tests/%.o: MTV_CPPFLAGS += -Itests

# Tests reach each tool through a copy of tests/watch/watch.c that has the tool's name.
WATCHED := $(addprefix $(BUILD)/tests/watched/,$(notdir $(PROGRAMS) $(basename $(wildcard tests/tools/*.c))))
$(BUILD)/tests/watch: tests/watch/watch.c Makefile | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(BRIEFLY) $(CC) $(MTV_CPPFLAGS) $(MTV_CFLAGS) $(filter-out -fsanitize=%,$(CFLAGS)) -o $@ $<
$(WATCHED): $(BUILD)/tests/watch
	@mkdir -p $(@D)
	@ln -f $< $@

C_SOURCES := $(call sources,cmd lib pipelines tests,*.c)
C_HEADERS := $(call sources,cmd lib tests,*.h)
SCRIPTS = $(shell grep -rlE '^\#!.*[/ ](sh|bash|bats)$$|^\# shellcheck shell=' .ci pipelines tests) \
	$(wildcard pipelines/*.bash tests/*.bash tests/*/*.bash tests/bats/*.bats)
TIDY_CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/mtv/tidy
LINTED = %
lint_with = $(if $(filter $(LINTED),$(2)),$(1) $(filter $(LINTED),$(2)),:)
TIDY_STAMPS := $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter $(LINTED),$(C_SOURCES)))

.PHONY: test test-exit-99 test-programs lint lint-changed lint-format lint-includes lint-tidy lint-shell format

test-programs: all $(TEST_PROGRAMS) $(WATCHED)

test: test-programs | $(AFTER_DEPS) ## run the tests, or only the files in TESTS; DATA holds the public data sets
	@BUILD='$(BUILD)' DATA='$(DATA)' tests/run $(TESTS)

test-exit-99: test-programs ## check that a test fails whenever a tool under it exits wrongly
	@BUILD='$(BUILD)' DATA='$(DATA)' tests/exit-99 '$(notdir $(PROGRAMS))' $(TESTS)

lint: lint-format lint-includes lint-shell lint-tidy ## run clang-format, shellcheck and clang-tidy, and check includes

# A file counts as changed if it differs from where this branch left SINCE, or is new.
SINCE = main
CHANGED = $(shell git diff --name-only --merge-base $(SINCE) && git ls-files --others --exclude-standard)

lint-changed: ## the same, for the files that differ from the branch main, or from SINCE
	@$(MAKE) --no-print-directory lint LINTED='$(CHANGED) $(patsubst %.h,%.c,$(filter %.h,$(CHANGED)))'

lint-format:
	@$(call lint_with,clang-format --dry-run --Werror,$(C_SOURCES) $(C_HEADERS))

lint-includes:
	@awk -f tests/layers.awk $(filter lib/% cmd/%,$(C_SOURCES) $(C_HEADERS))

lint-shell:
	@$(call lint_with,shellcheck,$(sort $(SCRIPTS)))

lint-tidy: $(TIDY_STAMPS)

$(BUILD)/tidy/%.ok: %.c $(C_HEADERS) .clang-tidy
	@mkdir -p $(@D)
	@tests/tidy '$(TIDY_CACHE)' $< -std=c11 -fno-caret-diagnostics -Itests -DSIMD_VARIANT=portable $(MTV_CPPFLAGS)
	@touch $@

format: ## lay out the C sources with clang-format
	clang-format -i $(C_SOURCES) $(C_HEADERS)

# These two drive fimi2bin's readers from within, which tries a hundred times more inputs than running it would.
PARSER_TESTS = $(BUILD)/tests/unit/layouts $(BUILD)/tests/tools/fuzz
$(PARSER_TESTS): $(call objects,$(wildcard tests/parsers/*.c) $(filter-out %/main.c,$(call sources,cmd/fimi2bin,*.c)))
$(BUILD)/tests/tools/pack_zip: $(call objects,tests/parsers/bundle.c cmd/fimi2bin/text/slice.c)
$(PARSER_TESTS) $(BUILD)/tests/tools/pack_zip: TEST_LIBS = $(LIBS_fimi2bin)

$(BUILD)/tests/unit/miner: $(call objects,cmd/mtv-cands/family_writer.c cmd/mtv-cands/reservoir.c)
$(BUILD)/tests/unit/likelihood: $(call objects,cmd/mtv-pval/likelihood.c)
$(BUILD)/tests/unit/odds: $(call objects,cmd/mtv-score/odds.c)
$(BUILD)/tests/unit/mixture: $(call objects,$(wildcard cmd/mtv-segments/mixture*.c) cmd/mtv-segments/patterns.c)
$(BUILD)/tests/unit/link_gain: $(call objects,$(addprefix cmd/mtv-links/,gain.c link_kernels.c tabulate.c))
