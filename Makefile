# docs/developing.md lists the targets and settings.
BUILD ?= build
CFLAGS ?= -O2 -g
VERSION := $(shell sed -n 's/^.define PN_VERSION "\(.*\)"/\1/p' core/pressnet.h)
SONAME := libpressnet.so.$(firstword $(subst ., ,$(VERSION)))
MAKEFLAGS += --no-print-directory $(if $(filter 0,$(MAKELEVEL)),-j$(shell getconf _NPROCESSORS_ONLN))
ifndef V
.SILENT:
endif

ifneq ($(and $(filter deps clean,$(MAKECMDGOALS)),$(word 2,$(MAKECMDGOALS))),)
# Nothing may run beside deps or clean, so each goal gets a make of its own, in turn.
.PHONY: $(MAKECMDGOALS) in-turn
$(MAKECMDGOALS): in-turn ; @:
in-turn:
	$(foreach goal,$(filter deps,$(MAKECMDGOALS)) $(filter-out deps,$(MAKECMDGOALS)),$(MAKE) $(goal) &&) :
else

SUITESPARSE_CFLAGS ?= -isystem /usr/include/suitesparse
PN_CPPFLAGS := -I. -I$(BUILD) -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE $(SUITESPARSE_CFLAGS)
PN_CFLAGS := -std=c11 -fPIC -fvisibility=hidden -pthread -fno-math-errno -fopenmp-simd
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla $(if $(STRICT),-Werror)
LIBS := -lumfpack -lamd -lyaml -lcsv -lminizip -lexpat -lz -lm -pthread

sources = $(sort $(shell find $(1) -type f -name '$(2)' 2>/dev/null))
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
say = $(if $(V),@:,echo '  $(1)')
LIB_OBJECTS := $(call objects,$(call sources,core parse solver,*.c))
CLI_OBJECTS := $(call objects,$(filter-out cli/install/%,$(call sources,cli,*.c)))
C_FILES := $(call sources,core parse solver cli tests docs,*.[ch])

.PHONY: all deps demo format lint layers clean
.DELETE_ON_ERROR:

all: $(BUILD)/pressnet $(BUILD)/libpressnet.a $(BUILD)/libpressnet.so

include cli/base/mpi.mk
include cli/report/html/html.mk
include cli/install/install.mk
include tests/tests.mk

deps:
	sh cli/install/deps.sh

demo: all
	printf '\n$$ %s\n' '$(BUILD)/pressnet solve nets/two-loop.yaml'
	$(BUILD)/pressnet solve nets/two-loop.yaml

$(BUILD)/%.o: %.c Makefile
	$(call say,compile $<)
	@mkdir -p $(@D)
	$(CC) $(PN_CPPFLAGS) $(CPPFLAGS) $(PN_CFLAGS) $(WARNINGS) $(CFLAGS) $(EXTRA) -MMD -MP -c $< -o $@

# Lets the compiler fuse multiply-adds and turn choices into masks. Neither reorders a sum.
$(BUILD)/solver/kernels/%.o: EXTRA := -ffp-contract=fast -fno-trapping-math

$(BUILD)/libpressnet.a: $(LIB_OBJECTS)
	$(call say,archive $@)
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/libpressnet.so: $(LIB_OBJECTS)
	$(call say,link    $@)
	$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME) $^ $(LIBS) -o $@
	ln -sf libpressnet.so $(BUILD)/$(SONAME)

$(BUILD)/pressnet: $(CLI_OBJECTS) $(BUILD)/libpressnet.a
	$(call say,link    $@)
	$(LINK_STATIC) $(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@ $(LIBS)

format:
	clang-format -i $(C_FILES)

layers:
	sh tests/layers.sh $(CC) $(PN_CPPFLAGS) $(PN_CFLAGS)

lint: layers $(addprefix tidy/,$(filter %.c,$(C_FILES)))
	clang-format --dry-run -Werror $(C_FILES)

# The steps that the static analyser may take in one function. Its own 225000 takes six times as long.
TIDY_STEPS ?= 20000
tidy/%.c:
	clang-tidy --quiet $*.c -- $(PN_CPPFLAGS) $(PN_CFLAGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=$(TIDY_STEPS) -DPRESSNET='""' -DBUILD_FOLDER='""'

clean:
	rm -rf $(BUILD)

-include $(call sources,$(addprefix $(BUILD)/,core parse solver cli tests),*.d)
endif
