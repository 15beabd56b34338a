/* The flags that the command adds to the library's messages. Each case provokes the real message,
 * so that a rewording in the library cannot lose its advice unnoticed. */
#include "tests/support/command.h"

#include "cli/job/advice.c" /* NOLINT(bugprone-suspicious-include): it is in no library */

TEST(a_run_with_no_duration_names_the_flag_in_every_format)
{
    static const char *const formats[] = {"", "--format json", "--format html", "--table findings",
                                          "--format csv --summary"};
    for (int i = 0; i < LENGTH_OF(formats); i++)
        assert_has(pressnet("simulate nets/two-loop.yaml %s", formats[i]).out, "with --duration");
    assert_has(pressnet("simulate nets/two-loop.yaml --format csv").err, "with --duration");
}

TEST(a_cap_on_combinations_names_its_flag)
{
    const outcome capped =
        pressnet("pumps nets/rising-main.yaml --max-combinations 1 --format json");
    assert_has(json_text(capped.out, "findings/combinations-capped/message"), "--max-combinations");
}

TEST(a_valve_that_hardy_cross_refuses_names_the_other_method)
{
    const outcome refused = pressnet("solve nets/village.inp --method hardy-cross");
    assert_exit(refused, 2);
    assert_has(refused.err, "(--method newton, the default)\n");
}

TEST(years_laid_with_no_year_to_count_to_name_the_flag)
{
    const char *laid = scratch_file("laid.csv", "id,material,laid\nP,cast iron,1950\n");
    const outcome refused = pressnet("convert tests/cli/nets/spur.inp --assets %s", laid);
    assert_exit(refused, 1);
    assert_has(refused.err, "give one with --year\n");
}

TEST(an_unknown_material_names_the_list_unless_one_is_near)
{
    const char *net = scratch_file(
        "net.yaml", "nodes: {R: {type: reservoir, head: 9}, J: {elevation: 0}}\n"
                    "pipes: {P: {from: R, to: J, length: 9, diameter: 90, material: qqqqqq}}\n");
    assert_has(pressnet("solve %s", net).err, "'pressnet roughness --list'");
    assert_has(pressnet("roughness --material qqqqqq").err, "'pressnet roughness --list'");
    const outcome near = pressnet("roughness --material cast-irn");
    assert_has(near.err, "did you mean");
    assert_lacks(near.err, "--list");
}

TEST(a_flag_is_advised_only_to_a_command_that_takes_it)
{
    const command with = {.flags = FLAGS(FLAG_DURATION)}, without = {.flags = FLAGS(FLAG_YEAR)};
    assert_has(advice_on(&with, "no-duration", ""), "--duration");
    assert_null(advice_on(&without, "no-duration", ""));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_with_no_duration_names_the_flag_in_every_format),
        cmocka_unit_test(a_cap_on_combinations_names_its_flag),
        cmocka_unit_test(a_valve_that_hardy_cross_refuses_names_the_other_method),
        cmocka_unit_test(years_laid_with_no_year_to_count_to_name_the_flag),
        cmocka_unit_test(an_unknown_material_names_the_list_unless_one_is_near),
        cmocka_unit_test(a_flag_is_advised_only_to_a_command_that_takes_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
