# Installing, and the source tarball.

# The GNU names of the folders serve too.
PREFIX ?= $(or $(prefix),/usr/local)
BINDIR ?= $(or $(bindir),$(PREFIX)/bin)
LIBDIR ?= $(or $(libdir),$(PREFIX)/lib)
INCLUDEDIR ?= $(or $(includedir),$(PREFIX)/include)
MANDIR ?= $(or $(mandir),$(PREFIX)/share/man)
DOCDIR ?= $(or $(docdir),$(PREFIX)/share/doc/libnqv)
INSTALL ?= install

PUBLIC_HEADERS := $(wildcard include/nqv/*.h)
PAGES := README.md CHANGELOG.md COPYING $(wildcard docs/*.md)
INSTALLED_BIN := $(DESTDIR)$(BINDIR)
INSTALLED_LIB := $(DESTDIR)$(LIBDIR)
INSTALLED_INCLUDE := $(DESTDIR)$(INCLUDEDIR)/nqv
INSTALLED_MAN := $(DESTDIR)$(MANDIR)/man1
INSTALLED_DOC := $(DESTDIR)$(DOCDIR)

# Static LAPACK needs libgfortran, which needs libquadmath where that exists. No .pc file says so.
QUADMATH = $(if $(filter /%,$(shell $(CC) -print-file-name=libquadmath.a)),-lquadmath)
STATIC_LIBS = -lsdp $(shell $(PKG_CONFIG) --static --libs lapacke openblas) $(QUADMATH) -lm -pthread

.PHONY: install uninstall dist

install: all
	$(INSTALL) -d "$(INSTALLED_BIN)" "$(INSTALLED_LIB)/pkgconfig" "$(INSTALLED_INCLUDE)" \
		"$(INSTALLED_MAN)" "$(INSTALLED_DOC)/docs"
	$(INSTALL) -m 755 $(COMMAND) "$(INSTALLED_BIN)"
	sed -e 's|@VERSION@|$(VERSION)|' -e 's|@DOCDIR@|$(DOCDIR)/docs|' man/nqv.1 \
		> "$(INSTALLED_MAN)/nqv.1"
	chmod 644 "$(INSTALLED_MAN)/nqv.1"
	$(INSTALL) -m 644 $(filter-out docs/%,$(PAGES)) "$(INSTALLED_DOC)"
	$(INSTALL) -m 644 $(filter docs/%,$(PAGES)) "$(INSTALLED_DOC)/docs"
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
	rm -f "$(INSTALLED_BIN)/nqv" "$(INSTALLED_MAN)/nqv.1"
	rm -f $(foreach page,$(PAGES),"$(INSTALLED_DOC)/$(page)")
	for folder in "$(INSTALLED_INCLUDE)" "$(INSTALLED_DOC)/docs" "$(INSTALLED_DOC)"; do \
		[ ! -d "$$folder" ] || rmdir --ignore-fail-on-non-empty "$$folder"; done
	@$(REFRESH_LOADER)

# The loader finds a library in one of its own folders only through its cache.
REFRESH_LOADER = if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ] && \
	ldconfig -NXv 2>/dev/null | grep -q "^$(LIBDIR):"; then ldconfig; fi

dist:
	scripts/pack libnqv-$(VERSION) $(BUILD)
