/* Lists and ranges are checked to the last digit here, where no report rounds them. The program's
 * objects are in no library, so the test compiles those that it needs. */
#include "tests/support/support.h"

/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "cli/base/complain.c"
#include "cli/base/safe.c"
#include "cli/job/number_lists.c"
/* NOLINTEND(bugprone-suspicious-include) */

static const flag diameter = {"diameter", .quantity = PN_DIAMETER, .sign = POSITIVE};
static const flag gradient = {"gradient", .quantity = PN_GRADIENT, .bare_ratio = true};
static const flag speeds = {"speeds", .quantity = PN_FRACTION, .bare_ratio = true};
static const flag years = {"years", .quantity = PN_COUNT};

TEST(lists_and_ranges_give_si_values)
{
    static const struct {
        const flag *of;
        const char *text;
        int count;
        double first, second, last;
    } cases[] = {{&diameter, "100,0.2m, 150", 3, 0.1, 0.2, 0.15},
                 {&diameter, "4,6,8 in", 3, 0.1016, 0.1524, 0.2032},
                 {&diameter, "100:300:50", 5, 0.1, 0.15, 0.3},
                 {&diameter, "0.1:0.3:0.1m", 3, 0.1, 0.2, 0.3},
                 {&diameter, "100mm:0.3m:100mm", 3, 0.1, 0.2, 0.3},
                 {&diameter, "4..8in:2", 3, 0.1016, 0.1524, 0.2032},
                 {&diameter, "100..600", 11, 0.1, 0.15, 0.6},
                 {&diameter, "300:100:80", 3, 0.3, 0.22, 0.14},
                 {&diameter, "80,100:200:100", 3, 0.08, 0.1, 0.2},
                 {&gradient, "0.003,1:500,2m/km,1%", 4, 0.003, 0.002, 0.01},
                 {&gradient, "1:1000..1:100", 11, 0.001, 0.0019, 0.01},
                 {&gradient, "0.001:0.003:0.001", 3, 0.001, 0.002, 0.003},
                 {&gradient, "1:3:1m/km", 3, 0.001, 0.002, 0.003},
                 {&speeds, "1,0.9,80%", 3, 1.0, 0.9, 0.8},
                 {&speeds, "80:100:10%", 3, 0.8, 0.9, 1.0},
                 {&years, "2026..2030", 5, 2026, 2027, 2030}};
    for (int i = 0; i < LENGTH_OF(cases); i++) {
        const number_reader reader = {cases[i].of, NULL, pn_options_create(), true, false};
        assert_int_equal(numbers_add(&reader, cases[i].text), PN_OK);
        const pn_options *got = reader.options;
        const pn_option option = cases[i].of->option;
        assert_near(pn_options_get(got, option, 0), cases[i].first, 1e-15);
        assert_near(pn_options_get(got, option, 1), cases[i].second, 1e-15);
        assert_near(pn_options_get(got, option, cases[i].count - 1), cases[i].last, 1e-15);
        assert_true(isnan(pn_options_get(got, option, cases[i].count)));
        pn_options_free(reader.options);
    }
}

TEST(faulty_values_are_refused)
{
    static const char *const cases[] = {"",        "100,",      "wide",          "100 l/s", "-5",
                                        "100:200", "100:200:0", "1:1000000:0.1", "100..",   "nan"};
    number_reader reader = {&diameter, NULL, pn_options_create(), true, false};
    for (int i = 0; i < LENGTH_OF(cases); i++)
        assert_int_equal(numbers_add(&reader, cases[i]), PN_BAD_ARGUMENT);
    reader.list = false;
    assert_int_equal(numbers_add(&reader, "2,5"), PN_BAD_ARGUMENT);
    pn_options_free(reader.options);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(lists_and_ranges_give_si_values),
                                       cmocka_unit_test(faulty_values_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
