#include "core/model/network.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static uint64_t next_random(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed >> 11;
}

/* Of any size, and often a short decimal that ends in a near tie. */
static double any_number(uint64_t *seed)
{
    const int kind = (int)(next_random(seed) >> 51), range = kind == 0 ? 580 : 24;
    const double scale =
        pow(10.0, (double)((next_random(seed) >> 20) % (uint64_t)range) - range / 2.0);
    const double fraction = (double)next_random(seed) / 0x1p53 - 0.5;
    return kind == 1 ? (round(fraction * 2e3) + 0.5) * scale : fraction * scale;
}

static void assert_reads_as_strtod(const char *text)
{
    char *stop;
    double got = NAN;
    const double expected = strtod(text, &stop);
    assert_ptr_equal(pn_number_scan(text, text + strlen(text), &got), stop);
    assert_memory_equal(&got, &expected, sizeof got);
}

TEST(numbers_are_written_as_printf_and_read_as_strtod_does)
{
    uint64_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        const double value = i < 1700 ? pow(10.0, floor(i / 100.0) - 6) * (1 - (i % 100) * 1e-16)
                                      : any_number(&seed);
        char ours[PN_NUMBER_SIZE], theirs[64];
        const int length = snprintf(theirs, sizeof theirs, "%.*g", 1 + i % 17, value);
        assert_int_equal(pn_number_format(value, 1 + i % 17, ours), length);
        assert_string_equal(ours, theirs);
        assert_reads_as_strtod(ours);
    }
}

/* Halves between 2^52 and 2^53 are ties, and a last digit either way breaks them. */
TEST(long_numbers_round_as_strtod_does)
{
    for (uint64_t i = 1; i < 50000; i++) {
        const unsigned long long bits = i * 0x9e3779b97f4a7c15U, whole = 1ULL << 52 | bits >> 12;
        const char *const fractions[] = {"5", "500", "499", "501"};
        char text[64];
        snprintf(text, sizeof text, "%llu.%s", whole, fractions[i % 4]);
        assert_reads_as_strtod(text);
        snprintf(text, sizeof text, "%016llue-%d", bits >> i % 64, (int)(i % 23));
        assert_reads_as_strtod(text);
    }
}

TEST(odd_numbers_are_read_or_refused)
{
    const char *const odd[] = {"-0", "+.5", "5.", "1e", "1e+", "2E-3x", "1.5.2", "1e-400",
                               "4.9e-324", "0e999999999999", "9007199254740993",
                               /* Just past a tie, by a digit far down. */
                               "9007199254740993.000000000000000000000000000000000000001",
                               "1.000000000000000111022302462515654042363166809082031251"};
    for (pn_index i = 0; i < PN_LENGTH_OF(odd); i++)
        assert_reads_as_strtod(odd[i]);
    char long_tie[1100];
    (void)snprintf(long_tie, sizeof long_tie, "9007199254740993.%01000d", 1);
    assert_reads_as_strtod(long_tie);

    const char *const bad[] = {"", "-", ".", "e5", "nan", "inf", "1e400", " 1"};
    double value;
    for (pn_index i = 0; i < PN_LENGTH_OF(bad); i++)
        assert_null(pn_number_scan(bad[i], bad[i] + strlen(bad[i]), &value));
    const char *text = "12345";
    assert_ptr_equal(pn_number_scan(text, text + 2, &value), text + 2);
    assert_near(value, 12.0, 0.0);
}

/* The sizes follow from the inch of 25.4 mm and the gallons of 231 in3 and 4.54609 l. */
TEST(quantities_are_read_in_their_units)
{
    const double inch = 0.0254, foot = 12 * inch, gallon = 231 * pow(inch, 3);
    const struct {
        pn_quantity quantity;
        const char *text;
        double si;
    } cases[] = {{PN_DIAMETER, "200", 0.2},
                 {PN_DIAMETER, " 6 in ", 6 * inch},
                 {PN_DIAMETER, "6\"", 6 * inch},
                 {PN_LENGTH, "1.8 KM", 1800},
                 {PN_LENGTH, "1mi", 1609.344},
                 {PN_ROUGHNESS, "0.15", 1.5e-4},
                 {PN_FLOW, "2.8Ml/d", 2800 / 86400.0},
                 {PN_FLOW, "0.01m3/s", 0.01},
                 {PN_FLOW, "36 m³/h", 0.01},
                 {PN_FLOW, "4200 l / min", 0.07},
                 {PN_FLOW, "60gpm", gallon},
                 {PN_FLOW, "0.0864 MGD", gallon},
                 {PN_FLOW, "0.0864 imgd", 4.54609e-3},
                 {PN_FLOW, "1 afd", 66 * 660 * pow(foot, 3) / 86400},
                 {PN_VELOCITY, "3 fps", 3 * foot},
                 {PN_GRADIENT, "1:330", 1 / 330.0},
                 {PN_GRADIENT, "1/330", 1 / 330.0},
                 {PN_GRADIENT, "1 in 80", 0.0125},
                 {PN_GRADIENT, "2%", 0.02},
                 {PN_GRADIENT, "5 m/km", 0.005},
                 {PN_TIME, "36", 129600},
                 {PN_TIME, "1:30:05", 5405},
                 {PN_TIME, "90 min", 5400},
                 {PN_AREA, "2 ha", 2e4},
                 {PN_RAINFALL, "36", 1e-5},
                 {PN_POWER, "2", 2000},
                 {PN_FRACTION, "75%", 0.75}};
    for (pn_index i = 0; i < PN_LENGTH_OF(cases); i++) {
        double value = NAN;
        assert_int_equal(pn_quantity_parse(NULL, cases[i].quantity, cases[i].text, &value, NULL),
                         PN_OK);
        assert_near(value / cases[i].si, 1.0, 1e-14);
    }
}

TEST(pressures_are_metres_of_the_networks_water)
{
    pn_network *net = pn_network_create();
    double value = NAN;
    assert_int_equal(pn_quantity_parse(net, PN_PRESSURE, "1 bar", &value, NULL), PN_OK);
    assert_near(value, 1e5 / (999.10 * 9.80665), 1e-4);
    net->units = pn_units_us();
    net->conventions = PN_EPANET;
    net->specific_gravity = 1.2;
    assert_near(pn_unit_size(net, PN_PRESSURE), 0.3048 / (0.4333 * 1.2), 1e-14);
    assert_string_equal(pn_show(net, PN_VELOCITY, 0.6096).text, "2 ft/s");
    assert_string_equal(pn_show(NULL, PN_LENGTH, 123456.7).text, "123457 m");
    assert_string_equal(pn_show(NULL, PN_TIME, 90061.0).text, "25:01:01");
    pn_network_free(net);
}

TEST(a_bad_quantity_is_told_its_cause)
{
    const struct {
        pn_quantity quantity;
        const char *text, *cause;
    } cases[] = {{PN_LENGTH, "1,5", "comma"},     {PN_FLOW, "3 mm", "l/s"},
                 {PN_LENGTH, "", "not a number"}, {PN_PLAIN, "12x", "not a number"},
                 {PN_GRADIENT, "1:0", "1:0"},     {PN_TIME, "1:75", "1:75"},
                 {PN_LENGTH, "1e308 km", "1e308"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(cases); i++) {
        double value;
        char why[PN_WHY_SIZE];
        assert_false(pn_quantity_scan(NULL, cases[i].quantity, cases[i].text, strlen(cases[i].text),
                                      &value, why));
        assert_non_null(strstr(why, cases[i].cause));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_as_printf_and_read_as_strtod_does),
        cmocka_unit_test(long_numbers_round_as_strtod_does),
        cmocka_unit_test(odd_numbers_are_read_or_refused),
        cmocka_unit_test(quantities_are_read_in_their_units),
        cmocka_unit_test(pressures_are_metres_of_the_networks_water),
        cmocka_unit_test(a_bad_quantity_is_told_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
