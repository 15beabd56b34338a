#include "tests/reference/asking.h"

#include <string.h>

static reply last;
#define PIPE(...) assert_int_equal(ask(&last, pn_study_pipe, GIVENS(__VA_ARGS__)), PN_OK)

static const char *const keys[] = {"diameter_m", "flow_m3s", "velocity_ms", "gradient",
                                   "depth_ratio"};
static const pn_option options[] = {PN_OPTION_DIAMETER, PN_OPTION_FLOW, PN_OPTION_VELOCITY,
                                    PN_OPTION_GRADIENT, PN_OPTION_DEPTH_RATIO};

/* Every three of the five that have the diameter or the depth among them give the other two. */
static void assert_round_trips(given roughness, double diameter, double velocity, double depth)
{
    double values[5];
    PIPE(roughness, WITH(DIAMETER, diameter), WITH(VELOCITY, velocity), WITH(DEPTH_RATIO, depth));
    for (int i = 0; i < 5; i++)
        values[i] = got(&last, keys[i]);
    for (unsigned chosen = 0; chosen < 32; chosen++) {
        given givens[7] = {roughness, WITH(PART_FULL, 1)};
        pn_index count = 2;
        for (int i = 0; i < 5; i++)
            if (chosen >> i & 1)
                givens[count++] = (given){(int)options[i], values[i], NULL};
        if (count != 5 || !(chosen & 17) || (depth == 1.0 && !(chosen & 16)))
            continue;
        assert_int_equal(ask(&last, pn_study_pipe, givens, count), PN_OK);
        for (int i = 0; i < 5; i++)
            assert_near(got(&last, keys[i]) / values[i], 1.0, 1e-9);
    }
}

TEST(any_knowns_give_the_same_flow)
{
    const given roughness[] = {WITH(C, 130), WITH(K, 0.0), WITH(K, 6e-4), WITH(N, 0.013),
                               WORD(MATERIAL, "cast iron")};
    const double depths[] = {0.2, 0.5, 0.8, 1.0};
    for (int i = 0; i < 20; i++) {
        assert_round_trips(roughness[i / 4], 0.25, 1.3, depths[i % 4]);
        assert_round_trips(roughness[i / 4], 3.0, 0.4, depths[i % 4]);
        assert_round_trips(roughness[i / 4], 0.05, 0.01, depths[i % 4]); /* laminar */
    }
}

TEST(a_materials_c_follows_the_diameter_that_is_found)
{
    const double gradient = 10.667 * pow(0.02 / 79, 1.852) / pow(0.152, 4.871);
    PIPE(WORD(MATERIAL, "CI"), WITH(AGE, 60), WITH(FLOW, 0.02), WITH(GRADIENT, gradient),
         WITH(LENGTH, 100));
    assert_string_equal(text_at(last.table, 0, "law"), "hazen-williams");
    assert_near(got(&last, "diameter_m"), 0.152, 1e-12);
    assert_near(got(&last, "standard_diameter_m"), 0.2, 0.0);
    const double c = 79 + 6 * log(200 / 152.0) / log(305 / 152.0);
    assert_near(got(&last, "standard_headloss_m"), 1066.7 * pow(0.02 / c, 1.852) / pow(0.2, 4.871),
                1e-10);
    assert_true(told(&last, "law-out-of-range"));
    PIPE(WORD(MATERIAL, "AC"), WORD(CONDITION, "poor"), WITH(FLOW, 0.02), WITH(DIAMETER, 0.2));
    assert_string_equal(text_at(last.table, 0, "law"), "darcy-weisbach");
    assert_near(got(&last, "k_m"), 6e-5, 1e-18);
}

TEST(a_measured_loss_gives_the_roughness)
{
    const double loss = 10.667 * 500 * pow(0.012 / 95, 1.852) / pow(0.15, 4.871);
    PIPE(WITH(DIAMETER, 0.15), WITH(FLOW, 0.012), WITH(HEADLOSS, loss), WITH(LENGTH, 500));
    assert_near(got(&last, "c"), 95.0, 1e-9);
    PIPE(WITH(DIAMETER, 0.15), WITH(FLOW, 0.012), WITH(HEADLOSS, 0.2 * loss), WITH(LENGTH, 500));
    assert_true(isnan(got(&last, "k_m")) && told(&last, "no-such-roughness"));
}

TEST(lists_give_a_row_for_each_combination_and_each_finding_once)
{
    PIPE(WITH(N, 0.013), WITH(GRADIENT, 0.002), WITH(PART_FULL, 1), WITH(DIAMETER, 0.2),
         WITH(DIAMETER, 0.3), WITH(VELOCITY, 0.3), WITH(VELOCITY, 0.4), WITH(VELOCITY, 5.0));
    const pn_table *rows = inner_at(last.table, 0, "rows");
    assert_int_equal(pn_table_rows(rows), 6);
    assert_true(number_at(rows, 4, "diameter_m") == 0.3 &&
                number_at(rows, 4, "velocity_ms") == 0.4);
    assert_true(isnan(number_at(rows, 5, "flow_m3s")));
    assert_true(told(&last, "no-such-flow") && told(&last, "not-self-cleansing"));
    assert_int_equal(pn_log_count(last.log), 2);
    assert_near(number_at(inner_at(last.table, 0, "checks"), 0, "failures"), 4.0, 0.0);
}

static void assert_refused(const char *cause, const given *givens, pn_index count)
{
    assert_int_not_equal(ask(&last, pn_study_pipe, givens, count), PN_OK);
    assert_null(last.table);
    assert_non_null(strstr(pn_log_text(last.log, 0, PN_LOG_MESSAGE), cause));
}

#define MAIN WITH(DIAMETER, 0.2), WITH(C, 120)

TEST(an_unclear_question_is_refused_with_its_cause)
{
    assert_refused("roughness", GIVENS(WITH(DIAMETER, 0.2), WITH(FLOW, 0.01)));
    assert_refused("give two", GIVENS(MAIN));
    assert_refused("only one", GIVENS(MAIN, WITH(FLOW, 0.01), WITH(N, 0.01)));
    assert_refused("part-full", GIVENS(MAIN, WITH(FLOW, 0.01), WITH(GRADIENT, 0.01)));
    assert_refused("too much",
                   GIVENS(MAIN, WITH(FLOW, 0.01), WITH(GRADIENT, 0.01), WITH(DEPTH_RATIO, 0.5)));
    assert_refused("length", GIVENS(MAIN, WITH(HEADLOSS, 2)));
    assert_refused("rainfall", GIVENS(MAIN, WITH(AREA, 200)));
    assert_refused("depth ratio", GIVENS(MAIN, WITH(FLOW, 0.01), WITH(DEPTH_RATIO, 75)));
    assert_refused("material", GIVENS(MAIN, WITH(FLOW, 0.01), WITH(AGE, 30)));
    assert_refused("'cast-iron'", GIVENS(WORD(MATERIAL, "cast irn")));
    assert_refused("basin", GIVENS(MAIN, WORD(APPLIANCES, "jacuzzi=2")));
    assert_refused("count", GIVENS(MAIN, WORD(APPLIANCES, "wc=many")));
    assert_refused("frequent", GIVENS(MAIN, WORD(APPLIANCES, "wc"), WORD(USE, "often")));
    assert_refused("no depth",
                   GIVENS(MAIN, WITH(PART_FULL, 1), WITH(FLOW, 1.0), WITH(VELOCITY, 1.0)));
    forget(&last);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_knowns_give_the_same_flow),
        cmocka_unit_test(a_materials_c_follows_the_diameter_that_is_found),
        cmocka_unit_test(a_measured_loss_gives_the_roughness),
        cmocka_unit_test(lists_give_a_row_for_each_combination_and_each_finding_once),
        cmocka_unit_test(an_unclear_question_is_refused_with_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
