# `make MPI=1` links the program with cluster_mpi.c in place of cluster.c. All other objects serve
# both builds. Include this after CLI_OBJECTS is set and before the program's rule.
MPICC ?= mpicc
MPI_CFLAGS = $(patsubst -I%,-isystem %,$(shell $(MPICC) --showme:compile))
MPI_LIBS = $(shell $(MPICC) --showme:link)
EDITION := $(if $(filter-out 0,$(MPI)),mpi,plain)

CLI_OBJECTS := $(filter-out $(BUILD)/cli/base/cluster$(if $(filter plain,$(EDITION)),_mpi).o,$(CLI_OBJECTS))
ifeq ($(EDITION),mpi)
ifeq ($(shell command -v $(MPICC)),)
$(error MPI=1 needs Open MPI; on Debian: apt-get install libopenmpi-dev openmpi-bin)
endif
$(BUILD)/cli/base/cluster_mpi.o: EXTRA = -DPN_MPI $(MPI_CFLAGS)
$(BUILD)/pressnet: private LIBS += $(MPI_LIBS)
tidy/cli/base/cluster_mpi.c: PN_CPPFLAGS += -DPN_MPI $(MPI_CFLAGS)
endif

# A change of edition remakes the object that differs, and so links the program again.
$(BUILD)/cli/base/cluster.o $(BUILD)/cli/base/cluster_mpi.o: $(BUILD)/edition-$(EDITION)
$(BUILD)/edition-$(EDITION):
	@mkdir -p $(@D) && rm -f $(BUILD)/edition-* && touch $@
.DEFAULT_GOAL := all
