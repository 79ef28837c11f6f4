# The programs built on the library: tests, examples and benchmarks.

TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/test_*.c)))
FAULTS := $(BUILD)/tests/faults
COMMAND := $(BUILD)/examples/nqv
COMMAND_PARTS := $(call objects_of,$(filter-out %/main.c,$(wildcard examples/nqv/*.c)))
DRIVER := $(BUILD)/examples/nqv_run
EXAMPLES := $(filter-out $(DRIVER),$(patsubst %.c,$(BUILD)/%,$(sort $(wildcard examples/*.c))))
EXAMPLE_PARTS := $(call objects_of,$(wildcard examples/support/*.c examples/programs/*.c))
BENCHMARKS := $(BUILD)/bench/nqv_bench

# Tests link the objects rather than the library, so that they can reach internal functions.
$(TESTS): $(BUILD)/%: $(BUILD)/objects/%.o $(call objects_of,$(wildcard tests/support/*.c)) \
		$(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARY_LIBS) $(GSL_LIBS) $(CHECK_LIBS) -o $@

$(FAULTS) $(DRIVER) $(EXAMPLES): $(BUILD)/%: $(BUILD)/objects/%.o $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $(filter %.o,$^) $(STATIC_LIBRARY) $(LIBRARY_LIBS) -o $@

$(EXAMPLES): $(EXAMPLE_PARTS)
$(DRIVER): $(COMMAND_PARTS)

# Loading the shared numerical libraries takes longer than most verdicts do, so the command contains
# them where their archives are installed. libquadmath stays shared, for the sake of its licence.
ARCHIVES := libsdp.a liblapacke.a libopenblas.a libgfortran.a
MISSING_ARCHIVES = $(filter-out /%,$(foreach name,$(ARCHIVES),$(shell $(CC) -print-file-name=$(name))))
CONTAINED_LIBS = $(addprefix -l:,$(ARCHIVES)) -Wl,--as-needed $(QUADMATH) -lm -pthread
COMMAND_LIBS = $(if $(SHARED_BLAS)$(SANITIZE)$(MISSING_ARCHIVES),$(LIBRARY_LIBS),$(CONTAINED_LIBS))

$(COMMAND): $(call objects_of,examples/nqv/main.c) $(COMMAND_PARTS) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(COMMAND_LIBS) -o $@

# The tests of the command run the real programs.
$(filter $(BUILD)/tests/test_command%,$(TESTS)): | $(COMMAND) $(DRIVER)

$(BENCHMARKS): $(call objects_of,$(wildcard bench/*.c)) $(EXAMPLE_PARTS) $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARY_LIBS) $(GSL_LIBS) -o $@

TEST_RUNS := $(patsubst $(BUILD)/tests/%,run-%,$(TESTS))
EXAMPLE_RUNS := $(patsubst $(BUILD)/examples/%,run-%,$(EXAMPLES))

.PHONY: check examples check-examples demo bench bench-pairs bench-distance programs \
	$(TEST_RUNS) $(EXAMPLE_RUNS)

programs: $(TESTS) $(FAULTS) examples $(BENCHMARKS)

check: $(TEST_RUNS)

$(TEST_RUNS): run-%: $(BUILD)/tests/%
	$<

examples: $(COMMAND) $(DRIVER) $(EXAMPLES)

check-examples: $(EXAMPLE_RUNS) demo

$(EXAMPLE_RUNS): run-%: $(BUILD)/examples/%
	$<

demo: all
	$(COMMAND) verify --check examples/bit_flip.nqpv examples/deutsch.nqpv examples/quantum_walk.nqpv
	$(COMMAND) verify --check examples/teleport.qasm examples/cat.qasm
	$(COMMAND) outcomes examples/cat.qasm
	$(COMMAND) equal examples/swap.qasm examples/swap_compiled.qasm
	$(COMMAND) refines examples/noise.nqpv:stuck examples/noise.nqpv:noise
	$(COMMAND) distance --check examples/repetition.stim

bench: $(BENCHMARKS)
	$< $(BENCH)

bench-pairs bench-distance: bench-%: $(COMMAND)
	python3 -B bench/$*.py $< $(BENCH)
