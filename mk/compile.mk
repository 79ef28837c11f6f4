# How a C file becomes an object, and what objects are linked with.

WARNINGS := -Wall -Wextra
ifdef WERROR
WARNINGS += -Werror -Wpedantic -Wconversion -Wshadow -Wcast-qual -Wvla -Wstrict-prototypes \
	-Wmissing-prototypes -Wold-style-definition -Wformat=2 -Wundef -Wwrite-strings \
	-Wpointer-arith -Wredundant-decls -Wimplicit-fallthrough
endif

ifdef SANITIZE
SANITIZER_FLAGS := -fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer
# clang takes minutes to instrument the gate kernels once their loops are unrolled.
ifneq ($(findstring clang,$(shell $(CC) --version)),)
NO_UNROLLING := -mllvm -pragma-unroll-threshold=0 -Wno-pass-failed
endif
endif

# These ask pkg-config only when a recipe runs, which is after `setup` has installed the packages.
DEPENDENCY_INCLUDES = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags-only-I openblas lapacke))
LIBRARY_LIBS = -lsdp $(shell $(PKG_CONFIG) --libs lapacke openblas) -lm -pthread
# GSL is pointed at OpenBLAS, so that its own slow CBLAS cannot come first in the link.
GSL_LIBS = $(shell $(PKG_CONFIG) --define-variable=GSL_CBLAS_LIB=-lopenblas --libs gsl)
CHECK_LIBS = $(shell $(PKG_CONFIG) --libs check)

LANGUAGE_FLAGS := -std=c11 -D_GNU_SOURCE -Iinclude -Isrc
# Link-time optimisation is off because objcopy cannot make the symbols of such objects local.
CODE_FLAGS := -pthread -fPIC -fvisibility=hidden -fno-lto $(SANITIZER_FLAGS)
COMPILE = $(CC) $(LANGUAGE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(CODE_FLAGS) $(NO_UNROLLING)
LINK = $(CC) $(CFLAGS) $(CODE_FLAGS) $(LDFLAGS)

objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))
quoted = '$(subst ','\'',$(1))'

# Everything waits for `setup` when that is among the goals, also under -j.
AFTER_SETUP := $(filter setup,$(MAKECMDGOALS))

# Rewritten only when the commands differ from those of the last build, which then starts afresh.
$(BUILD)/commands: always | $(AFTER_SETUP)
	@mkdir -p $(@D)
	@echo $(call quoted,$(COMPILE) $(LINK)$(SHARED_BLAS)) | cmp -s - $@ || \
		echo $(call quoted,$(COMPILE) $(LINK)$(SHARED_BLAS)) > $@

$(BUILD)/objects/%.o: %.c $(BUILD)/commands
	@mkdir -p $(@D)
	$(COMPILE) $(DEPENDENCY_INCLUDES) -MMD -MP -c $< -o $@

.PHONY: always
always:

-include $(wildcard $(BUILD)/objects/*/*.d $(BUILD)/objects/*/*/*.d)
