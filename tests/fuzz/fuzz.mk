# The libFuzzer targets, which need clang. `make fuzz` runs each for FUZZ_SECONDS, and fuzz-NAME
# runs one. Their corpora grow in FUZZ_BUILD, where a finding is also written.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 60
FUZZ_BUILD := $(BUILD)/fuzz
FUZZ_TARGETS := script npy qasm stim
FUZZ_RUNS := $(addprefix fuzz-,$(FUZZ_TARGETS))

.PHONY: fuzz fuzzers $(FUZZ_RUNS)

fuzz: $(FUZZ_RUNS)

# The library is built once more, with coverage and sanitizers.
fuzzers: | $(AFTER_SETUP)
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) CFLAGS='-O1 -g' \
		SANITIZE=fuzzer-no-link,address,undefined $(addprefix $(FUZZ_BUILD)/fuzz_,$(FUZZ_TARGETS))

$(addprefix $(BUILD)/fuzz_,$(FUZZ_TARGETS)): $(BUILD)/%: $(BUILD)/objects/tests/fuzz/%.o \
		$(LIBRARY_OBJECTS)
	$(LINK) -fsanitize=fuzzer $^ $(LIBRARY_LIBS) -o $@

$(FUZZ_RUNS): fuzz-%: fuzzers
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	cd $(FUZZ_BUILD) && OPENBLAS_NUM_THREADS=1 ./fuzz_$* -max_total_time=$(FUZZ_SECONDS) \
		-timeout=20 -max_len=2048 -dict='$(CURDIR)/tests/fuzz/$*.dict' \
		corpus/$* '$(CURDIR)/tests/fuzz/seeds/$*'
