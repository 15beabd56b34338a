# How the program is linked, installed and packaged. docs/install.md describes the settings.
LINK_STATIC := $(if $(filter 0,$(STATIC)),,sh cli/install/link.sh)

# What a static link needs, for pkg-config.
STATIC_LIBS := -lumfpack -lcholmod -lamd -lcolamd -lccolamd -lcamd -lsuitesparseconfig \
	-lpressnet-no-metis -llapack -lblas -lgomp $(filter-out -lumfpack -lamd,$(LIBS))

all: $(BUILD)/libpressnet-no-metis.a
$(BUILD)/libpressnet-no-metis.a: $(BUILD)/cli/install/no_metis.o
	rm -f $@ && $(AR) qcs $@ $^

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
settings = $(foreach name,$(1),$(name)="$($(name))")

.PHONY: install uninstall deb

install: all
install uninstall:
	$(call settings,BUILD VERSION SONAME STATIC_LIBS DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR DATADIR) \
		sh cli/install/files.sh $@

deb: all
	$(call settings,BUILD VERSION SONAME STATIC_LIBS STATIC MAINTAINER) sh cli/install/deb.sh
