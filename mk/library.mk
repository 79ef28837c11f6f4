# The shared and the static library.

VERSION := $(shell sed -n 's/.*NQV_VERSION_STRING "\(.*\)"$$/\1/p' include/nqv/version.h)
SONAME := libnqv.so.$(firstword $(subst ., ,$(VERSION)))

LIBRARY_SOURCES := $(sort $(wildcard src/*/*.c))
LIBRARY_OBJECTS := $(call objects_of,$(filter-out src/sat/solver.c,$(LIBRARY_SOURCES))) \
	$(SOLVER_OBJECT)
LIBRARY_FOLDER := $(if $(filter build,$(BUILD)),lib,$(BUILD)/lib)
SHARED_LIBRARY := $(LIBRARY_FOLDER)/libnqv.so
STATIC_LIBRARY := $(LIBRARY_FOLDER)/libnqv.a
EXPORT_MAP := lib/libnqv.map

$(SHARED_LIBRARY).$(VERSION): $(LIBRARY_OBJECTS) $(EXPORT_MAP)
	@mkdir -p $(@D)
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script,$(EXPORT_MAP) \
		$(if $(SANITIZE),,-Xlinker --no-undefined) $(LIBRARY_OBJECTS) $(LIBRARY_LIBS) -o $@

$(SHARED_LIBRARY): $(SHARED_LIBRARY).$(VERSION)
	ln -sf $(<F) $(@D)/$(SONAME)
	ln -sf $(SONAME) $@

# One object in which only the public names are global, so no internal name can clash with a host's.
$(BUILD)/objects/libnqv.o: $(LIBRARY_OBJECTS)
	$(CC) -r -nostdlib -Wl,--force-group-allocation $^ -o $@
	$(OBJCOPY) --localize-hidden $@

$(STATIC_LIBRARY): $(BUILD)/objects/libnqv.o
	@mkdir -p $(@D)
	rm -f $@
	$(AR) rcs $@ $<

ABI_BASELINE := lib/libnqv.abi
RELEASED_ABI := lib/libnqv-1.0.abi

# From a build without optimisation, because abidw loses functions that were split or merged.
$(BUILD)/libnqv.abi: always | $(AFTER_SETUP)
	$(MAKE) BUILD=$(BUILD)/abi CFLAGS='-O0 -g -w' SANITIZE= $(BUILD)/abi/lib/libnqv.so
	scripts/describe_abi.py $(BUILD)/abi/lib/libnqv.so > $@

.PHONY: abi-check abi-baseline export-map

# What was released never changes, and only additions pass against it. Against the baseline an
# addition fails too, so that the baseline always covers the whole API.
abi-check: $(BUILD)/libnqv.abi
	@abidiff --no-default-suppression --no-added-syms $(RELEASED_ABI) $< || { \
		echo 'The ABI of release 1.0 is broken.' >&2; exit 1; }
	@abidiff --no-default-suppression $(ABI_BASELINE) $< || { \
		echo 'The ABI has changed. If it has only grown, run `make abi-baseline`.' >&2; exit 1; }

abi-baseline: $(BUILD)/libnqv.abi
	cp $< $(ABI_BASELINE)

export-map:
	scripts/public-names | scripts/renew_export_map.py $(EXPORT_MAP) $(VERSION)
