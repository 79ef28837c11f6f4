# The programs built on the library: tests, examples and benchmarks.

TESTS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/test_*.c)))
TEST_RUNS := $(patsubst $(BUILD)/tests/%,run-%,$(TESTS))
EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard examples/*.c)))

# Tests link the objects rather than the library, so that they can reach internal functions.
$(TESTS): $(BUILD)/%: $(BUILD)/objects/%.o $(call objects_of,$(wildcard tests/support/*.c)) \
		$(LIBRARY_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARY_LIBS) $(GSL_LIBS) $(CHECK_LIBS) -o $@

$(EXAMPLES): $(BUILD)/%: $(BUILD)/objects/%.o $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIBRARY_LIBS) -o $@

.PHONY: check examples $(TEST_RUNS)

check: $(TEST_RUNS)

$(TEST_RUNS): run-%: $(BUILD)/tests/%
	$<

examples: $(EXAMPLES)
