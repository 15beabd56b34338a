/* A network that is changed by calls must be the one that is read from a file edited by hand. */
#include "tests/parse/tables.h"

#include <malloc.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#define OK(call) assert_int_equal(call, PN_OK)
#define REFUSED(call) assert_int_equal(call, PN_BAD_ARGUMENT)
#define NODE(id) pn_node_find(net, id)
#define LINK(id) pn_link_find(net, id)

static const char *const samples[] = {SAMPLE("every_key.yaml"), SAMPLE("every_section.inp")};

/* Leaves the network of `text` in place of the present one. */
static void assert_same_as(const char *text)
{
    char *yaml = strdup(write_as(PN_FORMAT_YAML)), *inp = strdup(write_as(PN_FORMAT_INP));
    read_or_fail(text);
    assert_string_equal(yaml, write_as(PN_FORMAT_YAML));
    assert_string_equal(inp, write_as(PN_FORMAT_INP));
    free(yaml);
    free(inp);
}

/* `text` with every `old` replaced. It lasts until the next call but one. */
static const char *edited(const char *text, const char *old, const char *with)
{
    static char buffers[2][1 << 14];
    static int turn;
    char *const start = buffers[turn = !turn], *out = start;
    assert_non_null(strstr(text, old));
    for (const char *at; (at = strstr(text, old)); text = at + strlen(old))
        out += sprintf(out, "%.*s%s", (int)(at - text), text, with);
    memcpy(out, text, strlen(text) + 1);
    return start;
}

/* ---- Arrays and getters ---- */

TEST(arrays_are_read_and_set_whole)
{
    double values[4];
    read_or_fail(NETWORK);
    OK(pn_network_nodes(net, PN_NODE_LEVEL, values, 4));
    assert_true(isnan(values[0]) && isnan(values[1]) && values[3] == 1.0);
    OK(pn_network_links(net, PN_LINK_DIAMETER, values, 4));
    assert_close(values[1], 0.099);
    assert_true(isnan(values[2]));
    OK(pn_network_set_nodes(net, PN_NODE_DEMAND, (double[]){NAN, NAN, 0.004, 0.0}, 4));
    OK(pn_network_set_links(net, PN_LINK_AGE, (double[]){NAN, 30, NAN, NAN}, 4));
    assert_same_as(edited(edited(NETWORK, "B: {}", "B: {demand: 4}"), "to: T", "to: T, age: 30"));
}

TEST(a_refused_array_sets_nothing)
{
    double values[5] = {0};
    read_or_fail(NETWORK);
    REFUSED(pn_network_set_nodes(net, PN_NODE_DEMAND, (double[]){NAN, 1, 1, 1}, 4));
    REFUSED(pn_network_set_nodes(net, PN_NODE_ELEVATION, (double[]){1, 1, 1, INFINITY}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_LENGTH, (double[]){5, 5, 5, NAN}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_AGE, (double[]){5, INFINITY, NAN, NAN}, 4));
    REFUSED(pn_network_set_links(net, PN_LINK_LENGTH, values, 3));
    REFUSED(pn_network_set_nodes(net, PN_NODE_X, NULL, 4));
    REFUSED(pn_network_nodes(net, PN_NODE_X, values, 5));
    REFUSED(pn_network_nodes(net, PN_NODE_PRESSURE, values, 4));
    REFUSED(pn_network_links(net, PN_LINK_FLOW, values, 4));
    assert_same_as(NETWORK);
}

/* Setting them one by one would merge a junction's demands. */
TEST(an_array_put_back_changes_nothing)
{
    double values[32];
    read_or_fail(file_text(samples[0]));
    for (pn_node_field field = PN_NODE_ELEVATION; field <= PN_NODE_Y; field++) {
        OK(pn_network_nodes(net, field, values, pn_node_count(net)));
        OK(pn_network_set_nodes(net, field, values, pn_node_count(net)));
    }
    for (pn_link_field field = PN_LINK_LENGTH; field <= PN_LINK_POWER; field++) {
        OK(pn_network_links(net, field, values, pn_link_count(net)));
        OK(pn_network_set_links(net, field, values, pn_link_count(net)));
    }
    assert_same_as(file_text(samples[0]));
}

TEST(getters_give_what_the_file_says)
{
    const pn_point *points;
    const double *factors;
    read_or_fail(file_text(samples[0]));
    assert_int_equal(pn_link_status_of(net, LINK("p5")), PN_CLOSED);
    assert_int_equal(pn_link_status_of(net, LINK("v1")), PN_ACTIVE);
    assert_string_equal(pn_link_material(net, LINK("main")), "town iron");
    assert_null(pn_link_material(net, LINK("p2")));
    assert_null(pn_link_material(net, PN_NONE));
    assert_int_equal(pn_node_curve(net, NODE("cone"), PN_CURVE_VOLUME, &points), 3);
    assert_close(points[2].y, 500);
    assert_int_equal(pn_node_curve(net, NODE("A"), PN_CURVE_VOLUME, &points), 0);
    assert_close(pn_network_get(net, PN_NETWORK_PATTERN_START), 5400);
    assert_close(pn_network_get(net, PN_NETWORK_START_CLOCK), 18.5 * 3600);
    assert_int_equal(pn_pattern_count(net), 3);
    assert_int_equal(pn_pattern_factors(net, pn_pattern_find(net, "day"), &factors), 4);
    assert_close(factors[1], 1.2);
    assert_int_equal(pn_pattern_factors(net, 3, &factors), 0);
    assert_string_equal(pn_pattern_id(net, 1), "tariff");
    assert_int_equal(pn_pattern_attached(net, PN_DEFAULT_PATTERN, PN_NONE), 0);
    assert_int_equal(pn_pattern_attached(net, PN_DEMAND_PATTERN, NODE("C")), 0);
    assert_int_equal(pn_pattern_attached(net, PN_DEMAND_PATTERN, NODE("A")), PN_NONE);
    assert_int_equal(pn_pattern_attached(net, PN_HEAD_PATTERN, NODE("well")), 2);
    assert_int_equal(pn_pattern_attached(net, PN_SPEED_PATTERN, LINK("jockey")), 2);
}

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

/* ---- Removing and renaming ---- */

/* What stands first in its list moves everything else when it goes. */
TEST(removing_renumbers_all_that_is_left)
{
    const char *whole = file_text(samples[0]);
    const char *text = edited(whole, "\nnodes:\n", "\nnodes:\n  X: {demand: 1, pattern: first}\n");
    text = edited(text, "\npatterns:\n", "\npatterns:\n  first: [2]\n");
    read_or_fail(edited(text, "\npipes:\n",
                        "\npipes:\n  Y: {from: X, to: A, length: 1, diameter: 9, c: 99}\n"));
    OK(pn_link_remove(net, 0, NULL));
    OK(pn_node_remove(net, 0, NULL));
    assert_int_equal(net->renumbered, net->revision);
    OK(pn_pattern_remove(net, 0, NULL));
    assert_int_equal(NODE("X"), PN_NONE);
    assert_int_equal(NODE("F"), 8);
    assert_int_equal(LINK("main"), 0);
    assert_same_as(whole);
}

TEST(a_named_curve_outlives_its_pump)
{
    read_or_fail(SMALL_INP "[CURVES]\nspare 10 30\n[PUMPS]\nU R A HEAD spare\n");
    OK(pn_link_remove(net, LINK("U"), NULL));
    assert_same_as(SMALL_INP "[CURVES]\nspare 10 30\n");
}

TEST(removing_renumbers_scenarios)
{
    static const char *const files[] = {
        "results: {pressure: T, flow: V}\n"
        "scenarios: {s: {year: 2030, nodes: {T: {level: 2}}, links: {V: {setting: 3}, U: closed}}}",
        "name,year,T.level,V.setting,U.status,T.pressure,V.flow\ns,2030,2,3,closed,,\n"};
    for (pn_index i = 0; i < PN_LENGTH_OF(files); i++) {
        OK(load_scenarios(files[i]));
        OK(pn_link_remove(net, LINK("P1"), NULL));
        OK(pn_link_remove(net, LINK("007"), NULL));
        const pn_change *changes = changes_of(0, "s", 4);
        assert_int_equal(changes[0].element, PN_NONE);
        assert_int_equal(changes[1].element, NODE("T"));
        assert_int_equal(changes[2].element, LINK("V"));
        assert_int_equal(changes[3].element, LINK("U"));
        assert_int_equal(net->probes.at[0].element, NODE("T"));
        assert_int_equal(net->probes.at[1].element, LINK("V"));
        REFUSED(pn_node_remove(net, NODE("T"), messages));
        assert_said("node T is named by scenario s (one of 2 uses)");
    }
}

TEST(what_is_still_named_is_refused)
{
    read_or_fail(file_text(samples[0]));
    REFUSED(pn_node_remove(net, NODE("crest"), messages));
    assert_said("node crest is named by pipe main (one of 2 uses)");
    REFUSED(pn_link_remove(net, LINK("v1"), messages));
    assert_said("link v1 is named by the control at index 2");
    REFUSED(pn_link_remove(net, LINK("p3"), messages));
    assert_said("link p3 is named by rule idle;");
    REFUSED(pn_link_remove(net, LINK("v3"), messages));
    assert_said("link v3 is named by loop I;");
    REFUSED(pn_pattern_remove(net, 1, messages));
    assert_said("pattern tariff is named by the network's price of energy (one of 2 uses)");
    REFUSED(pn_node_remove(net, 9, NULL));
    REFUSED(pn_link_remove(net, PN_NONE, NULL));
    REFUSED(pn_pattern_remove(net, 3, NULL));
    REFUSED(pn_node_rename(net, 9, "Z", NULL));
    REFUSED(pn_node_rename(net, 0, "", NULL));
    REFUSED(pn_link_rename(net, 0, "p2", messages));
    assert_said("the id 'p2' is already used");
    OK(pn_link_rename(net, 0, "main", NULL));
    assert_same_as(file_text(samples[0]));
    read_or_fail(NETWORK "stations: {works: {pumps: U}}");
    REFUSED(pn_link_remove(net, LINK("U"), messages));
    assert_said("named by station works;");
}

TEST(all_that_names_an_element_follows_its_new_id)
{
    read_or_fail(file_text(samples[0]));
    OK(pn_node_rename(net, NODE("tower"), "water-tower", NULL));
    OK(pn_link_rename(net, LINK("assist"), "second", NULL));
    assert_int_equal(NODE("tower"), PN_NONE);
    assert_int_equal(NODE("water-tower"), 1);
    assert_same_as(
        edited(edited(file_text(samples[0]), "tower", "water-tower"), "assist", "second"));
}

/* A node and a link that are both called 1, as are a value, a tag and a label. */
#define KEPT(node, link)                                                                           \
    SMALL_INP link                                                                                 \
        " R " node " 9 99 99\n[JUNCTIONS]\n" node " 0\n[QUALITY]\nA 1\n" node " 1\n"               \
        "[SOURCES]\n" node " MASS 1\n[MIXING]\n" node " FIFO\n"                                    \
        "[REACTIONS]\nORDER BULK 1\nBULK " link " 1\nWall " link " 1\nTANK " node " 1\n"           \
        "[TAGS]\nNODE A 1\nNODE " node " 1\nLINK " link " 1\n[LABELS]\n1 1 \"1\" " node "\n"       \
        "[REPORT]\nNODES " node " A " node "\nLINKS " link "\nPAGE 1\n"

TEST(kept_lines_follow_a_new_id)
{
    read_or_fail(KEPT("1", "1") "[OPTIONS]\nQuality Trace 1\n");
    OK(pn_node_rename(net, NODE("1"), "Mill Lane", NULL));
    OK(pn_link_rename(net, LINK("1"), "L", NULL));
    assert_same_as(KEPT("\"Mill Lane\"", "L") "[OPTIONS]\nQuality Trace \"Mill Lane\"\n");
    OK(pn_node_rename(net, NODE("Mill Lane"), "N", NULL));
    assert_same_as(KEPT("N", "L") "[OPTIONS]\nQuality Trace N\n");
}

TEST(kept_lines_go_with_their_element_and_say_so)
{
    read_or_fail(KEPT("1", "1"));
    OK(pn_link_remove(net, LINK("1"), messages));
    OK(pn_node_remove(net, NODE("1"), messages));
    assert_int_equal(count_of(said(), "line-removed"), 11);
    assert_said("node 1: the line '1 MASS 1' of [sources] goes with it");
    assert_same_as(SMALL_INP "[QUALITY]\nA 1\n[REACTIONS]\nORDER BULK 1\n[TAGS]\nNODE A 1\n"
                             "[LABELS]\n1 1 \"1\"\n[REPORT]\nNODES A\nPAGE 1\n");
}

TEST(kept_lines_never_change_their_meaning)
{
    static const char text[] =
        SMALL_INP "[JUNCTIONS]\n5 0\n[QUALITY]\n1 9 0.5\ngone 2\n[TAGS]\n"
                  "NODE 5 x\n[REPORT]\nNODES A\n[OPTIONS]\nQUALITY TRACE 5\n";
    read_or_fail(text);
    REFUSED(pn_node_remove(net, NODE("5"), messages));
    assert_said("'QUALITY TRACE 5' of [options] traces water from it");
    assert_lacks(said(), "line-removed");
    REFUSED(pn_node_rename(net, NODE("5"), "10", messages));
    assert_said("is for a range of ids");
    REFUSED(pn_node_rename(net, NODE("A"), "gone", messages));
    assert_said("has the new id already");
    REFUSED(pn_node_rename(net, NODE("A"), "All", NULL));
    REFUSED(pn_node_rename(net, NODE("A"), "6\" main", NULL));
    OK(pn_node_rename(net, NODE("5"), "7", NULL));
    OK(pn_node_rename(net, NODE("7"), "5", NULL));
    assert_same_as(text);
}

/* ---- Patterns, controls and rules ---- */

TEST(a_timed_network_is_built_by_calls)
{
    pn_index day = PN_NONE, flat = PN_NONE;
    read_or_fail(NETWORK);
    OK(pn_network_set_title(net, "By calls"));
    for (pn_network_field field = PN_NETWORK_PATTERN_STEP; field <= PN_NETWORK_START_CLOCK;
         field++) {
        REFUSED(pn_network_set(net, field, NAN));
        OK(pn_network_set(net, field, 60.0 * (1 + field - PN_NETWORK_PATTERN_STEP)));
    }
    OK(pn_network_set(net, PN_NETWORK_START_CLOCK, 30 * 3600));
    OK(pn_pattern_set(net, "day", (double[]){9}, 1, NULL));
    OK(pn_pattern_set(net, "flat", (double[]){1}, 1, &flat));
    OK(pn_pattern_set(net, "day", (double[]){0.5, 1.5}, 2, &day));
    OK(pn_pattern_attach(net, PN_DEFAULT_PATTERN, PN_NONE, flat));
    OK(pn_pattern_attach(net, PN_DEMAND_PATTERN, NODE("B"), day));
    OK(pn_node_set(net, NODE("B"), PN_NODE_DEMAND, 0.002));
    OK(pn_pattern_attach(net, PN_HEAD_PATTERN, NODE("R"), flat));
    OK(pn_pattern_attach(net, PN_SPEED_PATTERN, LINK("U"), day));
    REFUSED(pn_pattern_attach(net, PN_DEMAND_PATTERN, NODE("T"), day));
    REFUSED(pn_pattern_attach(net, PN_HEAD_PATTERN, NODE("A"), day));
    REFUSED(pn_pattern_attach(net, PN_SPEED_PATTERN, LINK("V"), day));
    REFUSED(pn_pattern_attach(net, PN_DEFAULT_PATTERN, PN_NONE, 2));
    REFUSED(pn_pattern_set(net, "none", (double[]){1}, 0, NULL));
    OK(pn_node_set_curve(net, NODE("T"), PN_CURVE_VOLUME, (pn_point[]){{0, 0}, {2, 8}}, 2));
    REFUSED(pn_node_set_curve(net, NODE("A"), PN_CURVE_VOLUME, (pn_point[]){{0, 0}}, 1));
    OK(pn_control_add(net, PN_SIMPLE_CONTROL, "stop U when T level above 150 cm", NULL));
    OK(pn_control_add(net, PN_RULE_CONTROL, "if: clock >= 22:00\nthen: set V to 5", NULL));
    assert_same_as(
        "title: By calls\nyear: 2026\npatterns: {day: [0.5, 1.5], flat: [1]}\ndefault_pattern: "
        "flat\n"
        "times: {pattern_step: 1 min, pattern_start: 2 min, report_start: 3 min, rule_step: 4 "
        "min,\n"
        "        start_clock: 6 am}\n"
        "nodes: {R: {type: reservoir, head: 9, head_pattern: flat}, A: {demand: 1},\n"
        "        B: {demand: 2, pattern: day}, T: {type: tank, level: 1, max_level: 2, diameter: "
        "3,\n"
        "        volume_curve: [[0, 0], [2, 8]]}}\n"
        "defaults: {pipes: {length: 9, diameter: 99, c: 99}}\n"
        "pipes: {P1: {from: A, to: B}, '007': {from: B, to: T}}\n"
        "pumps: {U: {from: R, to: A, power: 1, speed_pattern: day}}\n"
        "valves: {V: {from: A, to: B, type: prv, diameter: 99, setting: 9}}\n"
        "controls: [close U when T above 1.5]\nrules: [{if: clock >= 10 pm, then: set V to 5}]\n");
}

TEST(the_check_judges_factors_and_times)
{
    read_or_fail(NETWORK);
    OK(pn_pattern_set(net, "day", (double[]){1, NAN}, 2, NULL));
    OK(pn_network_set(net, PN_NETWORK_PATTERN_START, -1));
    OK(pn_network_set(net, PN_NETWORK_REPORT_START, -1));
    OK(pn_network_set(net, PN_NETWORK_START_CLOCK, -1));
    assert_int_equal(pn_network_check(net, messages), PN_BAD_INPUT);
    assert_said("pattern day: a factor is missing");
    assert_int_equal(count_of(said(), "must not be negative"), 3);
}

/* Each is taken from the front and put at the back, until they are in order again. */
TEST(controls_and_rules_come_back_from_their_text)
{
    char text[512];
    for (pn_index i = 0; i < PN_LENGTH_OF(samples); i++) {
        read_or_fail(file_text(samples[i]));
        for (pn_control_kind kind = PN_SIMPLE_CONTROL; kind <= PN_RULE_CONTROL; kind++)
            for (pn_index left = pn_control_count(net, kind); left > 0; left--) {
                const size_t length = pn_control_text(net, kind, 0, text, sizeof text);
                assert_int_equal(length, strlen(text));
                OK(pn_control_add(net, kind, text, NULL));
                OK(pn_control_remove(net, kind, 0));
            }
        assert_same_as(file_text(samples[i]));
    }
}

TEST(a_text_is_cut_to_its_room)
{
    char text[64];
    read_or_fail(NETWORK "controls: [stop U at time 2]");
    assert_int_equal(pn_control_text(net, PN_SIMPLE_CONTROL, 0, NULL, 0), 19);
    assert_int_equal(pn_control_text(net, PN_SIMPLE_CONTROL, 0, text, 6), 19);
    assert_string_equal(text, "close");
    pn_control_text(net, PN_SIMPLE_CONTROL, 0, text, 20);
    assert_string_equal(text, "close U at time 2 h");
    assert_int_equal(pn_control_text(net, PN_RULE_CONTROL, 0, text, sizeof text), 0);
    assert_string_equal(text, "");
    REFUSED(pn_control_remove(net, PN_SIMPLE_CONTROL, 1));
    OK(pn_control_add(net, PN_SIMPLE_CONTROL, "open U at time 2", NULL));
    OK(pn_network_check(net, messages));
    assert_said("the control at index 1 has the same condition");
}

TEST(a_refused_text_changes_nothing)
{
    enum { TOO_LONG = (1 << 20) + 1 };
    char *long_text = calloc(TOO_LONG + 1, 1);
    const refusal texts[] = {
        {"stop W at time 2", "1:6", "link 'W' is not defined"},
        {" \n", "1:1", "the text is empty"},
        {memset(long_text, 'x', TOO_LONG), "1:1", "over the limit of 1 MiB"},
        {"[stop U at time 1, stop U at time 2]", "1:1", "keys and values are needed"},
        {"if: T level > 1\nthen: [stop U, set P1 to 2]", "2:20", "does not suit a pipe"},
        {"{if: T level > 1}", "1:1", "'then' is missing"},
        {"{if: T level > 1, then: stop U}\n---\nx", "3:1", "a second YAML document"}};
    read_or_fail(NETWORK);
    for (pn_index i = 0; i < PN_LENGTH_OF(texts); i++) {
        const pn_control_kind kind = i < 4 ? PN_SIMPLE_CONTROL : PN_RULE_CONTROL;
        clear_messages();
        assert_one_error(pn_control_add(net, kind, texts[i].text, messages), &texts[i]);
    }
    free(long_text);
    REFUSED(pn_control_add(net, PN_RULE_CONTROL, NULL, NULL));
    assert_int_equal(net->premises.count + net->actions.count, 0);
    assert_same_as(NETWORK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arrays_are_read_and_set_whole),
        cmocka_unit_test(a_refused_array_sets_nothing),
        cmocka_unit_test(an_array_put_back_changes_nothing),
        cmocka_unit_test(getters_give_what_the_file_says),
        cmocka_unit_test(bytes_are_read_up_to_their_size),
        cmocka_unit_test(saving_goes_by_the_extension_and_keeps_links_and_modes),
        cmocka_unit_test(a_failed_save_leaves_the_old_file_and_no_other),
        cmocka_unit_test(a_copy_outlives_its_original),
        cmocka_unit_test(a_copy_has_the_scenarios_and_the_trial_run),
        cmocka_unit_test(an_unfinished_network_can_be_copied_and_finished),
        cmocka_unit_test(removing_renumbers_all_that_is_left),
        cmocka_unit_test(a_named_curve_outlives_its_pump),
        cmocka_unit_test(removing_renumbers_scenarios),
        cmocka_unit_test(what_is_still_named_is_refused),
        cmocka_unit_test(all_that_names_an_element_follows_its_new_id),
        cmocka_unit_test(kept_lines_follow_a_new_id),
        cmocka_unit_test(kept_lines_go_with_their_element_and_say_so),
        cmocka_unit_test(kept_lines_never_change_their_meaning),
        cmocka_unit_test(a_timed_network_is_built_by_calls),
        cmocka_unit_test(the_check_judges_factors_and_times),
        cmocka_unit_test(controls_and_rules_come_back_from_their_text),
        cmocka_unit_test(a_text_is_cut_to_its_room),
        cmocka_unit_test(a_refused_text_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
