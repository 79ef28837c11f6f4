## Targets
##   all            the libraries and the command, BUILD/examples/nqv; the default
##   setup          install the dependencies that are missing, for the goals named with it
##   demo           ask each question once, starting with the paper's three case studies
##   check          run the tests; run-test_NAME runs one file of them
##   examples       build the examples; check-examples also runs them
##   bench          run the benchmarks, or those named in BENCH
##   bench-pairs    time nqv equal; BENCH may name a folder of pairs and a peer
##   bench-distance time nqv distance; BENCH may name a folder of circuits and a peer
##   fuzz           run the fuzzers
##   install        install the command, the libraries and the manual; uninstall removes them
##   dist           pack the tracked files into a tarball in BUILD
##   abi-check      compare the shared library with release 1.0 and with lib/libnqv.abi
##   abi-baseline   renew lib/libnqv.abi
##   export-map     renew lib/libnqv.map from the headers
##   format         format the C and C++ sources
##   lint           run the format check and the linters; tidy-FILE runs clang-tidy on one file
##   clean          remove what was built
##
## Variables
##   CC, CFLAGS, CPPFLAGS, LDFLAGS, DESTDIR
##   PREFIX, BINDIR, LIBDIR, INCLUDEDIR, MANDIR, DOCDIR, each also in lower case
##   BUILD=folder   build there; only the default, build, puts the libraries in lib/
##   SANITIZE=list  build with sanitizers: address,undefined or thread
##   SHARED_BLAS=1  link the command with the shared BLAS, LAPACK and CSDP; it then starts slower
##   WERROR=1       strict warnings, as errors

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:

include mk/compile.mk
include mk/solver.mk
include mk/library.mk
include mk/programs.mk
include mk/install.mk
include mk/lint.mk
-include tests/fuzz/fuzz.mk

.PHONY: all setup help clean

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY) $(COMMAND) $(DRIVER)

# GSL and Check are left out when all the other goals can do without them.
OTHER_GOALS := $(filter-out setup,$(MAKECMDGOALS))
NEEDS := $(if $(filter-out all demo install examples clean,$(or $(OTHER_GOALS),check)),all)

setup:
	@CC=$(call quoted,$(CC) $(CPPFLAGS) $(LDFLAGS)) PKG_CONFIG=$(PKG_CONFIG) scripts/setup $(NEEDS)

help:
	@sed -n 's/^## \{0,1\}//p' Makefile

clean:
	rm -rf $(BUILD) $(SHARED_LIBRARY)* $(STATIC_LIBRARY)
