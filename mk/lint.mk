# Formatting and linting.

C_SOURCES := $(sort $(shell find src tests examples bench -name '*.c'))
CXX_SOURCES := $(wildcard examples/callers/*/*.cpp)
FORMATTED := $(C_SOURCES) $(CXX_SOURCES) \
	$(shell find include src tests examples bench -name '*.h' -o -name '*.hpp')
PYTHON_SOURCES = $(shell find .ci bench scripts tests examples -name '*.py')
SHELL_SOURCES = $(shell grep -rlE '^.!/bin/(ba)?sh' .ci scripts)

TIDY_RUNS := $(addprefix tidy-,$(C_SOURCES) $(CXX_SOURCES))
LINTERS := lint-format lint-python lint-shell $(TIDY_RUNS)

.PHONY: format lint $(LINTERS)

format:
	clang-format -i $(FORMATTED)

lint: $(LINTERS)

$(LINTERS): | $(AFTER_SETUP)

lint-format:
	@clang-format --dry-run --Werror $(FORMATTED)

lint-python:
	flake8 $(PYTHON_SOURCES)
	mypy --strict --cache-dir $(BUILD)/mypy $(PYTHON_SOURCES)

lint-shell:
	shellcheck $(SHELL_SOURCES)

# Without carets the compiler does not count aloud the findings that it hides in system headers.
# The analyzer explores a third of its default number of nodes, to keep the lint to a few minutes.
$(TIDY_RUNS): tidy-%:
	@clang-tidy --quiet $* -- -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=75000 \
		$(if $(filter %.c,$*),$(LANGUAGE_FLAGS) $(DEPENDENCY_INCLUDES),-std=c++17 -Iinclude)
