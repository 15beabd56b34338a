/* A whole network from memory, to a path, and copied. */
#include "tests/parse/editing.h"

#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- Memory and paths ---- */

TEST(bytes_are_read_up_to_their_size)
{
    static const char text[] = SMALL_INP "Q R nowhere";
    forget_all(NULL);
    clear_messages();
    assert_int_equal(pn_network_parse(text, sizeof text - 1, "m", PN_FORMAT_DETECT, &net, messages),
                     PN_BAD_INPUT);
    assert_null(net);
    assert_string_equal(pn_log_text(messages, 0, PN_LOG_FILE), "m");
    assert_int_equal(pn_network_parse(text, 0, NULL, PN_FORMAT_INP, &net, NULL), PN_BAD_INPUT);
    assert_int_equal(pn_network_parse(text, SIZE_MAX, NULL, PN_FORMAT_INP, &net, NULL),
                     PN_BAD_INPUT);
    REFUSED(pn_network_parse(NULL, 1, NULL, PN_FORMAT_INP, &net, NULL));
    OK(pn_network_parse(text, strlen(SMALL_INP), NULL, PN_FORMAT_DETECT, &net, NULL));
    assert_same_as(SMALL_INP);
}

static mode_t mode_of(const char *path)
{
    struct stat about;
    assert_int_equal(lstat(path, &about), 0);
    return about.st_mode;
}

TEST(saving_goes_by_the_extension_and_keeps_links_and_modes)
{
    const char *old = scratch_file("old", "old"), *link = scratch_path("link.INP");
    const mode_t mask = umask(027);
    read_or_fail(SMALL_YAML);
    assert_int_equal(chmod(old, 0604), 0);
    assert_int_equal(symlink("old", link), 0);
    OK(pn_network_save(net, PN_FORMAT_DETECT, link, NULL));
    assert_string_equal(file_text(old), write_as(PN_FORMAT_INP));
    assert_true(S_ISLNK(mode_of(link)));
    assert_int_equal(mode_of(old) & 0777, 0604);
    OK(pn_network_save(net, PN_FORMAT_YAML, link, NULL));
    assert_string_equal(file_text(old), write_as(PN_FORMAT_YAML));
    unlink(old);
    OK(pn_network_save(net, PN_FORMAT_DETECT, link, NULL));
    assert_int_equal(mode_of(old), S_IFREG | 0640);
    OK(pn_network_save(net, PN_FORMAT_DETECT, old, NULL));
    assert_string_equal(file_text(old), write_as(PN_FORMAT_YAML));
    umask(mask);
}

TEST(a_failed_save_leaves_the_old_file_and_no_other)
{
    const char *old = scratch_file("kept.yaml", "old"), *ring = scratch_path("ring");
    struct rlimit usual;
    read_or_fail(SMALL_YAML);
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){40, usual.rlim_max});
    const pn_status cut_short = pn_network_save(net, PN_FORMAT_DETECT, old, messages);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(cut_short, PN_IO_ERROR);
    assert_said("cannot write the file: File too large");
    assert_int_equal(symlink("ring", ring), 0);
    const char *const unfit[] = {ring, scratch_path("no/folder.inp"), scratch_path("."), ""};
    for (pn_index i = 0; i < PN_LENGTH_OF(unfit); i++)
        assert_int_equal(pn_network_save(net, PN_FORMAT_DETECT, unfit[i], NULL), PN_IO_ERROR);
    assert_int_equal(chmod(old, 0444), 0);
    if (access(old, W_OK) != 0) /* root may write to anything */
        assert_int_equal(pn_network_save(net, PN_FORMAT_DETECT, old, NULL), PN_IO_ERROR);
    assert_int_equal(chmod(old, 0644), 0);
    OK(pn_link_set(net, 0, PN_LINK_LENGTH, -1));
    assert_int_equal(pn_network_save(net, PN_FORMAT_DETECT, old, NULL), PN_BAD_INPUT);
    assert_string_equal(file_text(old), "old");
    assert_lacks(shell("ls -A \"$SCRATCH\"").out, ".pressnet");
}

/* ---- Copies ---- */

typedef struct {
    const char *start;
    size_t size;
} region;

/* All the memory of a network, but for factors and points, which hold no pointers. */
static pn_index regions_of(const pn_network *of, region *regions)
{
#define REGION(list)                                                                               \
    {                                                                                              \
        (const char *)of->list.at, (size_t)of->list.count * sizeof *of->list.at                    \
    }
    const region lists[] = {{(const char *)of, sizeof *of}, PN_NETWORK_LISTS(REGION)};
    pn_index count = PN_LENGTH_OF(lists);
    memcpy(regions, lists, sizeof lists);
    for (void *block = of->arena.blocks; block; block = *(void **)block)
        regions[count++] = (region){block, malloc_usable_size(block)};
    return count;
}

/* This finds a pointer that copy.c has not been told of, if the samples give it a value. */
static void assert_no_word_points_into(const pn_network *copy, const pn_network *original)
{
    region own[64], other[64];
    const pn_index own_count = regions_of(copy, own), other_count = regions_of(original, other);
    for (pn_index i = 0; i < own_count; i++)
        for (size_t at = 0; at + sizeof(uintptr_t) <= own[i].size; at += sizeof(uintptr_t)) {
            uintptr_t word;
            memcpy(&word, own[i].start + at, sizeof word);
            for (pn_index j = 0; j < other_count; j++)
                if (word - (uintptr_t)other[j].start < other[j].size)
                    fail_msg("byte %zu of the copy's region %d points into the original", at, i);
        }
}

static void go_on_with_a_copy(void)
{
    pn_network *copy;
    OK(pn_network_copy(net, &copy));
    assert_no_word_points_into(copy, net);
    pn_network_free(net);
    net = copy;
}

TEST(a_copy_outlives_its_original)
{
    for (pn_index i = 0; i < PN_LENGTH_OF(samples); i++) {
        read_or_fail(file_text(samples[i]));
        OK(pn_link_set(net, 0, PN_LINK_LENGTH, 1800 + 1e-12)); /* too fine for a file */
        go_on_with_a_copy();
        assert_true(pn_link_get(net, 0, PN_LINK_LENGTH) == 1800 + 1e-12);
        assert_string_equal(pn_node_id(net, NODE("E")), "E");
        read_or_fail(file_text(samples[i]));
        go_on_with_a_copy();
        assert_same_as(file_text(samples[i]));
    }
}

TEST(a_copy_has_the_scenarios_and_the_trial_run)
{
    OK(load_scenarios(file_text(SAMPLE("scenarios.yaml"))));
    OK(pn_control_add(net, PN_RULE_CONTROL, "{if: time < 1, then: close P1}", NULL));
    OK(pn_network_convert(net, NULL, PN_FORMAT_INP, NULL));
    go_on_with_a_copy();
    assert_int_equal(changes_of(1, "peak", 1)->kind, PN_CHANGE_DEMAND_MULTIPLIER);
    assert_int_equal(net->probes.count, 3);
    assert_int_equal(net->trial_run.revision, net->revision);
    assert_int_equal(net->trial_run.at_start[0].status, PN_CLOSED);
}

TEST(an_unfinished_network_can_be_copied_and_finished)
{
    forget_all(NULL);
    net = pn_network_create();
    go_on_with_a_copy();
    OK(pn_node_add(net, "T", PN_TANK, NULL));
    go_on_with_a_copy();
    assert_int_equal(pn_network_check(net, NULL), PN_BAD_INPUT);
    OK(pn_node_set(net, 0, PN_NODE_DIAMETER, 3));
    assert_same_as("nodes: {T: {type: tank, elevation: 0, level: 0, max_level: 0, diameter: 3}}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_are_read_up_to_their_size),
        cmocka_unit_test(saving_goes_by_the_extension_and_keeps_links_and_modes),
        cmocka_unit_test(a_failed_save_leaves_the_old_file_and_no_other),
        cmocka_unit_test(a_copy_outlives_its_original),
        cmocka_unit_test(a_copy_has_the_scenarios_and_the_trial_run),
        cmocka_unit_test(an_unfinished_network_can_be_copied_and_finished),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
