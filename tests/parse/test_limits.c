/* Hostile and huge files, given to the program under a cap on its memory and processor time. */
#include "tests/parse/reading.h"

/* AddressSanitizer reserves terabytes of addresses, so under it only time is capped. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define CAPS "ulimit -t 120"
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define CAPS "ulimit -t 120"
#endif
#endif
#ifndef CAPS
#define CAPS "ulimit -t 20; ulimit -v 1000000"
#endif

static FILE *create(const char *name, const char *start)
{
    FILE *file = fopen(scratch_path(name), "w");
    assert_non_null(file);
    fputs(start, file);
    return file;
}

static outcome check_capped(const char *name)
{
    return shell(CAPS "; $PRESSNET check $SCRATCH/%s", name);
}

static void assert_refused(const char *name, const char *cause)
{
    const outcome result = check_capped(name);
    assert_exit(result, 1);
    assert_has(result.err, cause);
}

/* `start`, and then `line` so many times, with its number for any '@'. */
static void write_repeated(const char *name, const char *start, const char *line, int times)
{
    FILE *file = create(name, start);
    for (int i = 0; i < times; i++)
        for (const char *at = line; *at; at++)
            *at == '@' ? fprintf(file, "%d", i) : putc(*at, file);
    fclose(file);
}

TEST(a_file_over_the_size_limit_is_not_read)
{
    FILE *file = create("big.inp", "");
    fseek(file, 1L << 30, SEEK_SET);
    putc('x', file);
    fclose(file);
    assert_refused("big.inp", "1 GiB");
}

TEST(too_many_elements_are_refused)
{
    write_repeated("nodes.inp", "[JUNCTIONS]\n\n ;id\n", "@ 0\n", 5000001);
    assert_refused("nodes.inp",
                   "nodes.inp:5000004:1: the network is over the limit of 5000000 nodes");
}

TEST(deep_nesting_is_refused)
{
    write_repeated("flow.yaml", "nodes: ", "[", 1000000);
    assert_refused("flow.yaml", "32 deep");
    write_repeated("block.yaml", "", "- ", 1000000);
    assert_refused("block.yaml", "32 deep");
    write_repeated("alias.yaml", "anchors:\n- &a []\n- &b [*a]\n", "- &a [*b]\n- &b [*a]\n", 100);
    assert_refused("alias.yaml", "32 deep");
}

TEST(aliases_cannot_multiply)
{
    write_repeated("laughs.yaml", "anchors:\n- &b x\n",
                   "- &a [*b, *b, *b, *b, *b, *b]\n- &b [*a, *a, *a, *a, *a, *a]\n", 12);
    assert_refused("laughs.yaml", "aliases expand");
    write_repeated("merges.yaml", "anchors:\n- &b {x: 1}\n",
                   "- &a {<<: *b, a@: 1}\n- &b {<<: *a, b@: 1}\n", 50000);
    assert_refused("merges.yaml", "aliases expand");
    write_repeated("tags.yaml", "", "%TAG !t@! x\n", 200000);
    assert_refused("tags.yaml", "%TAG");
}

TEST(errors_are_capped)
{
    write_repeated("bad.inp", SMALL_INP, "Q@ R B@ 1 1 x\n", 500000);
    const outcome result = check_capped("bad.inp");
    assert_exit(result, 1);
    assert_has(result.err, "stopped after 50 errors");
    assert_in_range(count_of(result.err, "\n"), 10, 60);
}

/* Any of these would take minutes if its cost were quadratic. */
TEST(reading_is_linear_in_many_things_of_one_kind)
{
    static const char *const files[][3] = {
        {"a.inp", SMALL_INP "[DEMANDS]\n", "A 0.001\n"},
        {"b.inp", SMALL_INP, "[PATTERNS]\np@ 1\n[CURVES]\nc@ 1 1\n[X@]\n"},
        {"c.inp", SMALL_INP "[COORDINATES]\n", "gone@ 1 1\n"},
        {"d.inp", SMALL_INP "[PATTERNS]\nday", " 1"},
        {"e.inp", SMALL_INP "[TITLE]\n", "x [ [ [ [ ["},
        {"f.yaml", SMALL_YAML "patterns:\n", "  p@: &a@ [1]\n"},
        {"g.yaml", SMALL_YAML "rules:\n", "  r@: {if: A below @, then: open P}\n"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(files); i++) {
        write_repeated(files[i][0], files[i][1], files[i][2], 150000);
        assert_exit(check_capped(files[i][0]), 0);
    }
}

TEST(too_many_scenarios_are_refused)
{
    write_repeated("many.csv", "scenario,year\n", "s@\n", 1000001);
    read_or_fail(SMALL_YAML);
    assert_int_equal(pn_network_load_scenarios(net, scratch_path("many.csv"), messages),
                     PN_BAD_INPUT);
    assert_said("1000002:1: bad-input: the file is over the limit of 1000000 scenarios");
}

TEST(a_row_of_many_cells_and_lines_has_the_same_limit)
{
    char cell[1024];
    snprintf(cell, sizeof cell, ",\"%1000s\n\"", "");
    write_repeated("long.csv", "id,material\nP,pvc", cell, 17000);
    read_or_fail(SMALL_YAML);
    assert_int_equal(pn_network_load_assets(net, scratch_path("long.csv"), messages), PN_BAD_INPUT);
    assert_said("2:1: bad-input: the row is over the limit");
    write_repeated("wide.csv", "id,material", ",x", 100000);
    assert_int_equal(pn_network_load_assets(net, scratch_path("wide.csv"), messages), PN_BAD_INPUT);
    assert_said("1:1: bad-input: the row is over the limit");
}

TEST(a_duration_has_the_same_limit_as_a_flag)
{
    const outcome result = shell(CAPS "; $PRESSNET simulate nets/village.inp --duration 36526d");
    assert_int_not_equal(result.code, 0);
    assert_has(result.err, "100 years");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_over_the_size_limit_is_not_read),
        cmocka_unit_test(too_many_elements_are_refused),
        cmocka_unit_test(deep_nesting_is_refused),
        cmocka_unit_test(aliases_cannot_multiply),
        cmocka_unit_test(errors_are_capped),
        cmocka_unit_test(reading_is_linear_in_many_things_of_one_kind),
        cmocka_unit_test(too_many_scenarios_are_refused),
        cmocka_unit_test(a_row_of_many_cells_and_lines_has_the_same_limit),
        cmocka_unit_test(a_duration_has_the_same_limit_as_a_flag),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
