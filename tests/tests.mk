SUPPORT_OBJECTS := $(call objects,$(call sources,tests/support,*.c))
TESTS := $(patsubst %.c,$(BUILD)/%,$(call sources,tests,test_*.c))
CHOSEN_TESTS := $(if $(ONLY),$(foreach test,$(TESTS),$(if $(findstring $(ONLY),$(test:$(BUILD)/%=%)),$(test))),$(TESTS))

.PHONY: test

# A test that main does not list would never run.
$(BUILD)/tests/%.o: WARNINGS := -Wall -Wextra -Werror=unused-function -Werror=implicit-function-declaration
$(BUILD)/tests/%.o: EXTRA := -DPRESSNET='"$(BUILD)/pressnet"' -DBUILD_FOLDER='"$(BUILD)"'

$(BUILD)/libsupport.a: $(SUPPORT_OBJECTS)
	rm -f $@ && $(AR) qcs $@ $^

$(TESTS): %: %.o $(BUILD)/libsupport.a $(BUILD)/libpressnet.a
	$(LINK_STATIC) $(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) -o $@ -lcmocka $(LIBS)

test: all $(CHOSEN_TESTS)
	sh tests/run.sh $(CHOSEN_TESTS)

.PHONY: install-test
install-test: all
	$(call settings,BUILD VERSION SONAME CC) sh tests/install/run.sh

tidy/docs/%.c: PN_CPPFLAGS += -Icore

# The static archives let these reach into SuiteSparse and the file readers too.
WRAPPED := malloc calloc realloc aligned_alloc strdup free pthread_create pn_arena_take pn_arena_text
ALLOCATION_TESTS := $(filter $(BUILD)/tests/allocation/%,$(TESTS))
$(ALLOCATION_TESTS): $(BUILD)/tests/allocation/failing.o
$(ALLOCATION_TESTS): private LIBS += $(WRAPPED:%=-Wl,--wrap=%)

include tests/bench/bench.mk
include tests/fuzz/fuzz.mk
