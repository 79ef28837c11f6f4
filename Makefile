## Targets
##   all            the shared and the static library; the default
##   setup          install the dependencies that are missing
##   demo           verify the paper's three case studies, with their outlines
##   check          run the tests; run-test_NAME runs one file of them
##   examples       build the examples; check-examples also runs them
##   bench          run the benchmarks, or those named in BENCH
##   fuzz           run the fuzzers
##   install        install the libraries, the headers and nqv.pc; uninstall removes them
##   dist           pack the sources into a tarball in BUILD
##   abi-check      compare the shared library with lib/libnqv.abi; abi-baseline renews that
##   export-map     renew lib/libnqv.map from the headers
##   format         format the C and C++ sources
##   lint           run the format check and the linters; tidy-FILE runs clang-tidy on one file
##   clean          remove what was built
##
## Variables
##   CC, CFLAGS, CPPFLAGS, LDFLAGS, PREFIX, LIBDIR, INCLUDEDIR, DESTDIR
##   BUILD=folder   build there; only the default, build, puts the libraries in lib/
##   SANITIZE=list  build with sanitizers: address,undefined or thread
##   WERROR=1       strict warnings, as errors

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

include mk/compile.mk
include mk/library.mk
include mk/programs.mk
include mk/install.mk
include mk/lint.mk
-include tests/fuzz/fuzz.mk

.PHONY: all setup help clean

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY)

setup:
	@CC=$(call quoted,$(CC) $(CPPFLAGS) $(LDFLAGS)) PKG_CONFIG=$(PKG_CONFIG) scripts/setup

help:
	@sed -n 's/^## \{0,1\}//p' Makefile

clean:
	rm -rf $(BUILD) $(SHARED_LIBRARY)* $(STATIC_LIBRARY)
