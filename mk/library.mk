# The shared and the static library.

VERSION := $(shell sed -n 's/.*NQV_VERSION_STRING "\(.*\)"$$/\1/p' include/nqv/version.h)
SONAME := libnqv.so.$(firstword $(subst ., ,$(VERSION)))

LIBRARY_SOURCES := $(sort $(wildcard src/*/*.c))
LIBRARY_OBJECTS := $(call objects_of,$(LIBRARY_SOURCES))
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
