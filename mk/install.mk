# Installing, and the source tarball.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
INSTALL ?= install

PUBLIC_HEADERS := $(wildcard include/nqv/*.h)
INSTALLED_LIB := $(DESTDIR)$(LIBDIR)
INSTALLED_INCLUDE := $(DESTDIR)$(INCLUDEDIR)/nqv

# Static LAPACK needs libgfortran, which needs libquadmath where that exists. No .pc file says so.
QUADMATH = $(if $(filter /%,$(shell $(CC) -print-file-name=libquadmath.a)),-lquadmath)
STATIC_LIBS = -lsdp $(shell $(PKG_CONFIG) --static --libs lapacke openblas) $(QUADMATH) -lm -pthread

.PHONY: install uninstall dist

install: all
	$(INSTALL) -d "$(INSTALLED_LIB)/pkgconfig" "$(INSTALLED_INCLUDE)"
	$(INSTALL) -m 644 $(PUBLIC_HEADERS) "$(INSTALLED_INCLUDE)"
	$(INSTALL) -m 644 $(STATIC_LIBRARY) $(SHARED_LIBRARY).$(VERSION) "$(INSTALLED_LIB)"
	ln -sf libnqv.so.$(VERSION) "$(INSTALLED_LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(INSTALLED_LIB)/libnqv.so"
	sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@LIBDIR@|$(LIBDIR)|' -e 's|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|' -e 's|@STATIC_LIBS@|$(STATIC_LIBS)|' \
		-e 's|dir=$(PREFIX)/|dir=$${prefix}/|' \
		pkgconfig/nqv.pc.in > "$(INSTALLED_LIB)/pkgconfig/nqv.pc"
	chmod 644 "$(INSTALLED_LIB)/pkgconfig/nqv.pc"
	@$(REFRESH_LOADER)

uninstall:
	rm -f $(foreach header,$(notdir $(PUBLIC_HEADERS)),"$(INSTALLED_INCLUDE)/$(header)")
	rm -f $(foreach file,libnqv.a libnqv.so $(SONAME) libnqv.so.$(VERSION) pkgconfig/nqv.pc, \
		"$(INSTALLED_LIB)/$(file)")
	[ ! -d "$(INSTALLED_INCLUDE)" ] || rmdir --ignore-fail-on-non-empty "$(INSTALLED_INCLUDE)"
	@$(REFRESH_LOADER)

# The loader finds a library in one of its own folders only through its cache.
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && \
	ldconfig -NXv 2>/dev/null | grep -q "^$(LIBDIR):"; then ldconfig; fi

DISTRIBUTED := $(wildcard Makefile COPYING *.md .ci .clang-format .clang-tidy .flake8 .gitignore \
	bench docs examples include mk pkgconfig scripts src tests $(EXPORT_MAP) $(ABI_BASELINE))

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/libnqv-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--numeric-owner --exclude=__pycache__ --transform 's|^|libnqv-$(VERSION)/|S' $(DISTRIBUTED)
