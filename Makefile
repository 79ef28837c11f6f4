# libnqv. `make help` lists the targets and the variables.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:

include mk/compile.mk
include mk/library.mk
include mk/programs.mk
-include tests/fuzz/fuzz.mk

.PHONY: all clean

all: $(SHARED_LIBRARY) $(STATIC_LIBRARY)

clean:
	rm -rf $(BUILD) $(LIBRARY_FOLDER)/libnqv.so* $(STATIC_LIBRARY)
