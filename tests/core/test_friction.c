#include "core/model/roughness.h"
#include "core/physics/water.h"
#include "tests/reference/reference.h"

#include <float.h>

#define VISCOSITY 1.1e-6

static double area_of(double diameter)
{
    return PN_PI / 4.0 * diameter * diameter;
}

TEST(logarithm_and_exponential_agree_with_libm)
{
    for (int i = -70000; i <= 70000; i++) {
        const double x = i * 0.00997, near_one = 1.0 + i * 7e-6;
        assert_near(pn_ln(exp(x)), log(exp(x)), 8 * DBL_EPSILON * fabs(x));
        assert_near(pn_ln(near_one), log(near_one), 8 * DBL_EPSILON * fabs(log(near_one)));
        assert_near(pn_exp(x) / exp(x), 1.0, (4.0 + fabs(x)) * DBL_EPSILON);
        assert_near(pn_pow(exp(x / 30), 0.852) / pow(exp(x / 30), 0.852), 1.0, 1e-14);
    }
    assert_true(pn_ln(1.0) == 0.0 && pn_exp(0.0) == 1.0);
}

/* By bisection in long double. */
static double colebrook(double re, double k_over_d)
{
    long double low = 0.0L, high = 100.0L;
    for (int i = 0; i < 80; i++) {
        const long double x = (low + high) / 2;
        *(x + 2 * log10l(k_over_d / 3.7L + 2.51L * x / re) < 0 ? &low : &high) = x;
    }
    return (double)(1 / (low * low));
}

TEST(colebrook_is_solved_to_rounding_over_the_whole_chart)
{
    const double roughness[] = {0, 1e-9, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.2, 1, 3.3};
    for (int i = 0; i <= 80; i++)
        for (pn_index j = 0; j < PN_LENGTH_OF(roughness); j++) {
            const double re = 4000.0 * pow(10.0, i / 10.0);
            assert_near(pn_factor_colebrook(re, roughness[j] / 3.7).f / colebrook(re, roughness[j]),
                        1.0, 1e-14);
        }
}

static pn_loss loss_at(pn_physics physics, double diameter, double roughness, double flow)
{
    return pn_friction_loss(physics.law, pn_resistance_of(&physics, 750.0, diameter, roughness),
                            flow);
}

static void assert_ratio(double got, double expected)
{
    assert_near(got / expected, 1.0, 1e-12);
}

TEST(exact_laws_match_their_formulas)
{
    const double d = 0.3, q = 0.08, v = q / area_of(d), re = v * d / VISCOSITY;
    const double head = 750.0 / d * v * v / (2 * 9.80665);
    assert_ratio(loss_at(pn_physics_exact(PN_HAZEN_WILLIAMS, VISCOSITY), d, 120, q).loss,
                 10.667 * 750 * pow(q / 120, 1.852) / pow(d, 4.871));
    assert_ratio(loss_at(pn_physics_exact(PN_MANNING, VISCOSITY), d, 0.012, q).loss,
                 750 * pow(v * 0.012 / pow(d / 4, 2.0 / 3), 2));
    assert_ratio(loss_at(pn_physics_exact(PN_DARCY_WEISBACH, VISCOSITY), d, 3e-4, q).loss,
                 colebrook(re, 1e-3) * head);
    assert_ratio(loss_at(pn_physics_exact(PN_SWAMEE_JAIN, VISCOSITY), d, 3e-4, q).loss,
                 0.25 / pow(log10(1e-3 / 3.7 + 5.74 / pow(re, 0.9)), 2) * head);
    assert_ratio(loss_at(pn_physics_exact(PN_DARCY_WEISBACH, VISCOSITY), d, 3e-4, 1e-4).loss,
                 128 * VISCOSITY * 750 * 1e-4 / (9.80665 * PN_PI * pow(d, 4))); /* Poiseuille */
    assert_ratio(pn_physics_exact(PN_MANNING, VISCOSITY).minor * q * q / pow(d, 4),
                 v * v / (2 * 9.80665));
}

TEST(epanet_conventions_match_their_formulas_in_feet)
{
    const double foot = 0.3048, d = 0.3 / foot, q = 0.08 / pow(foot, 3), length = 750 / foot;
    const double v = q / area_of(d), re = v * d * foot * foot / VISCOSITY;
    assert_ratio(loss_at(pn_physics_epanet(PN_HAZEN_WILLIAMS, VISCOSITY), 0.3, 120, 0.08).loss,
                 foot * 4.727 * length * pow(q / 120, 1.852) / pow(d, 4.871));
    assert_ratio(loss_at(pn_physics_epanet(PN_MANNING, VISCOSITY), 0.3, 0.012, 0.08).loss,
                 foot * length * pow(v * 0.012 / 1.49, 2) / pow(d / 4, 1.333));
    const pn_physics darcy = pn_physics_epanet(PN_DARCY_WEISBACH, VISCOSITY);
    assert_ratio(loss_at(darcy, 0.3, 3e-4, 0.08).loss,
                 foot * 0.25 / pow(log10(1e-3 / 3.7 + 5.74 / pow(re, 0.9)), 2) * length / d * v *
                     v / 64.4);
    assert_ratio(darcy.minor * 0.08 * 0.08 / pow(0.3, 4), foot * 0.02517 * q * q / pow(d, 4));
    assert_ratio(745.7 / (darcy.power_weight * 0.08), foot * 8.814 / q);
}

TEST(slopes_match_finite_differences_and_losses_are_odd)
{
    const double roughness[] = {110.0, 2e-4, 0.013, 2e-4};
    for (pn_law law = PN_HAZEN_WILLIAMS; law <= PN_SWAMEE_JAIN; law++)
        for (int i = 0; i < 230; i++) {
            const pn_physics physics = pn_physics_exact(law, VISCOSITY);
            const double q = 1.3e-11 * pow(10.0, i / 20.0), step = 1e-6 * q;
            const pn_loss at = loss_at(physics, 0.2, roughness[law], q);
            const pn_loss back = loss_at(physics, 0.2, roughness[law], -q);
            const double rise = loss_at(physics, 0.2, roughness[law], q + step).loss -
                                loss_at(physics, 0.2, roughness[law], q - step).loss;
            assert_near(rise / (2 * step) / at.slope, 1.0, 1e-7);
            assert_true(back.loss == -at.loss && back.slope == at.slope);
            const pn_loss still = loss_at(physics, 0.2, roughness[law], 0.0);
            assert_true(still.loss == 0.0 && still.slope > 0.0);
        }
}

TEST(the_laminar_join_is_smooth_and_rises)
{
    const double ks[] = {0.0, 1e-5, 1e-3, 0.02, 0.3}, per_re = area_of(0.1) * VISCOSITY / 0.1;
    for (int i = 0; i < 2 * PN_LENGTH_OF(ks); i++) {
        const pn_physics physics =
            pn_physics_exact(i % 2 ? PN_SWAMEE_JAIN : PN_DARCY_WEISBACH, VISCOSITY);
        for (int re = 2000; re <= 4000; re += 2000) {
            const pn_loss below = loss_at(physics, 0.1, ks[i / 2], re * per_re * (1 - 1e-13));
            const pn_loss above = loss_at(physics, 0.1, ks[i / 2], re * per_re * (1 + 1e-13));
            assert_near(above.loss / below.loss, 1.0, 1e-11);
            assert_near(above.slope / below.slope, 1.0, 1e-8);
        }
        for (int re = 2000; re <= 4000; re += 10)
            assert_true(loss_at(physics, 0.1, ks[i / 2], re * per_re).slope > 0.0);
    }
}

TEST(hazen_williams_reproduces_bhatt)
{
    const pn_physics physics = pn_physics_exact(PN_HAZEN_WILLIAMS, VISCOSITY);
    for (reference row = open_reference("bhatt_hw", 1549); next_row(&row);) {
        const double d = row.number[1] / 1e3, v = row.number[3] * MLD / area_of(d);
        assert_near(v, row.number[4], 0.0011);
        assert_near(1e3 * pn_gradient_at(&physics, row.number[2], d, v), row.number[5],
                    0.001 + 0.001 * row.number[5]);
    }
}

/* The printed gradient must lie between those at the two ends of each tolerance. */
TEST(colebrook_reproduces_hepworth)
{
    const pn_physics physics = pn_physics_exact(PN_DARCY_WEISBACH, HEPWORTH_VISCOSITY);
    for (reference row = open_reference("hepworth_full_bore", 1034); next_row(&row);) {
        const double k = row.number[1] / 1e3, d = row.number[2] / 1e3;
        for (int side = -1; side <= 1; side += 2) {
            const double by_velocity = row.number[4] + side * 0.006;
            const double by_flow = (row.number[5] + side * 0.006) / 1e3 / area_of(d);
            assert_true(side * (pn_gradient_at(&physics, k, d, by_velocity) - row.number[3]) > 0);
            assert_true(side * (pn_gradient_at(&physics, k, d, by_flow) - row.number[3]) > 0);
        }
    }
}

/* Saturated water at 273.16 to 370 K: Perry's Chemical Engineers' Handbook, 9th edition, Table
 * 2-135. Kelvin, vapour pressure in Pa, density in mol/l, viscosity in uPa s. */
TEST(water_matches_the_steam_tables)
{
    const double table[][4] = {{273.16, 612, 55.497, 1791.2}, {280, 992, 55.501, 1433.7},
                               {290, 1920, 55.440, 1084.0},   {300, 3537, 55.315, 853.84},
                               {310, 6231, 55.139, 693.54},   {330, 17213, 54.662, 489.49},
                               {350, 41682, 54.049, 368.77},  {370, 90535, 53.321, 291.36}};
    for (pn_index i = 0; i < PN_LENGTH_OF(table); i++) {
        const pn_water water = pn_water_at(table[i][0] - 273.15);
        assert_near(water.vapour_pressure / table[i][1], 1.0, 0.002);
        assert_near(water.density / (table[i][2] * 18.015268), 1.0, 1e-4);
        assert_near(1e6 * water.viscosity * water.density / table[i][3], 1.0, 0.005);
    }
    assert_near(pn_water_boiling_head(pn_water_at(100.0)), 0.0, 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logarithm_and_exponential_agree_with_libm),
        cmocka_unit_test(colebrook_is_solved_to_rounding_over_the_whole_chart),
        cmocka_unit_test(exact_laws_match_their_formulas),
        cmocka_unit_test(epanet_conventions_match_their_formulas_in_feet),
        cmocka_unit_test(slopes_match_finite_differences_and_losses_are_odd),
        cmocka_unit_test(the_laminar_join_is_smooth_and_rises),
        cmocka_unit_test(hazen_williams_reproduces_bhatt),
        cmocka_unit_test(colebrook_reproduces_hepworth),
        cmocka_unit_test(water_matches_the_steam_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
