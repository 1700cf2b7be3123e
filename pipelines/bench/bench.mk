# The part of the Makefile that runs the benchmarks. Their settings reach the script in its environment.

MEASURE = $(BUILD)/bench/measure

$(MEASURE): $(call objects,pipelines/bench/measure.c) $(LIBRARY)
	@mkdir -p $(@D)
	$(BRIEFLY) $(LINK) -o $@ $^ -lm

.PHONY: bench
bench: all $(MEASURE) $(BUILD)/tests/tools/pack_zip ## print scores, times and memory beside their targets; takes SECTIONS, PEER and MINER
	@BUILD='$(BUILD)' DATA='$(DATA)' pipelines/bench/run $(SECTIONS)

test-programs: $(MEASURE)
