/* tests/reference/README.md has the sources and tolerances of the tables. */
#include "core/model/network.h"
#include "solver/study/roughness/fietz.h"
#include "tests/reference/asking.h"
#include "tests/reference/reference.h"

#define FIETZ_VISCOSITY 1.0038e-6

static reply last;
#define ROUGHNESS(...) assert_int_equal(ask(&last, pn_study_roughness, GIVENS(__VA_ARGS__)), PN_OK)

static void ask_as_radford(const double *cell)
{
    ROUGHNESS(WITH(K, cell[0] / 1e3), WITH(DIAMETER, cell[1] / 1e3), WITH(VELOCITY, cell[2]),
              WITH(VISCOSITY, 1.14e-6));
}

/* He has g = 9.8 and V = 0.354 C D^0.63 S^0.54, so his C is worked from our gradient. */
TEST(radfords_c)
{
    for (reference row = open_reference("radford_c", 945); next_row(&row);) {
        ask_as_radford(row.number);
        const double d = row.number[1] / 1e3, v = row.number[2], s = got(&last, "gradient");
        assert_near(v / (0.354 * pow(d, 0.63) * pow(s * 9.80665 / 9.8, 0.54)), row.number[3], 0.11);
        assert_near(got(&last, "c"),
                    v * PN_PI / 4 * d * d * pow(10.667 / s / pow(d, 4.871), 1 / 1.852), 1e-9);
    }
}

TEST(radfords_n)
{
    for (reference row = open_reference("radford_n", 945); next_row(&row);) {
        ask_as_radford(row.number);
        assert_near(got(&last, "n") * sqrt(9.80665 / 9.8), row.number[3], 1e-5);
    }
}

/* D, k, Re, V, f and C, computed separately from Fietz's (1986) equations. */
TEST(fietzs_tangent_points)
{
    const double points[][6] = {{0.1, 0.03e-3, 1.123e5, 1.127, 0.01913, 143.26},
                                {0.3, 0.03e-3, 2.670e5, 0.893, 0.01569, 147.12},
                                {0.3, 0.15e-3, 7.409e4, 0.248, 0.02120, 138.60},
                                {0.6, 0.06e-3, 2.670e5, 0.447, 0.01569, 146.11}};
    for (int i = 0; i < 4; i++) {
        const double *point = points[i];
        ROUGHNESS(WITH(DIAMETER, point[0]), WITH(K, point[1]), WITH(VISCOSITY, FIETZ_VISCOSITY));
        assert_near(got(&last, "tangent_velocity_ms"), point[3], 0.001);
        assert_near(got(&last, "tangent_c"), point[5], 0.01);
        const pn_tangent_point tangent = pn_tangent_point_of(point[1], point[0], FIETZ_VISCOSITY);
        assert_near(tangent.reynolds / point[2], 1.0, 0.001);
        assert_near(tangent.friction_factor, point[4], 1e-5);
    }
    ROUGHNESS(WITH(DIAMETER, 0.1), WITH(K, 0.005));
    assert_true(isnan(got(&last, "tangent_c")));
}

TEST(fietzs_zones_for_c)
{
    for (reference row = open_reference("fietz_zone_hw", 39); next_row(&row);) {
        const double *cell = row.number;
        ROUGHNESS(WITH(FIT, 1), WITH(DIAMETER, cell[2]), WITH(DIAMETER, cell[3]),
                  WITH(K, cell[4] / 1e3), WITH(C, cell[5]), WITH(VISCOSITY, FIETZ_VISCOSITY));
        const pn_table *fits = inner_at(last.table, 0, "fits");
        assert_true(number_at(fits, 0, "share_within_5") >= number_at(fits, 1, "share_within_5"));
        if (cell[9] != 0.0)
            continue;
        assert_near(100 * number_at(fits, 1, "share_within_5"), cell[7], 4.0);
        assert_near(100 * number_at(fits, 1, "share_within_10"), cell[8], 4.0);
    }
}

/* His table rounds the power of R to 0.67: S = 6.409 (n V)^2 / D^1.34. */
TEST(fietzs_zones_for_n)
{
    pn_physics manning = pn_physics_exact(PN_MANNING, FIETZ_VISCOSITY);
    manning.manning_power = 1.34;
    for (reference row = open_reference("fietz_zone_manning", 31); next_row(&row);) {
        const double *cell = row.number;
        pn_mesh mesh = {{cell[2], cell[3]}, {0.2, 6.0}, {0}, FIETZ_VISCOSITY};
        for (int i = 0; i < PN_MESH_DIAMETERS; i++)
            mesh.k[i] = cell[4] / 1e3;
        const double share = pn_mesh_share(&mesh, &manning, cell[5], 0.05);
        assert_true(pn_mesh_share(&mesh, &manning, pn_mesh_best(&mesh, &manning), 0.05) >= share);
        if (cell[9] != 0.0)
            continue;
        assert_near(100 * share, cell[7], 4.0);
        assert_near(100 * pn_mesh_share(&mesh, &manning, cell[5], 0.10), cell[8], 4.0);
    }
}

TEST(the_listed_tables_are_the_published_ones)
{
    pn_table *all;
    assert_int_equal(pn_study_materials(&all), PN_OK);
    const char *const as2200[] = {"min_diameter_m", "max_diameter_m", "k_m", "c", "n",
                                  "recommended_c",  "recommended_n"};
    const pn_table *table = inner_at(all, 0, "as2200");
    pn_index at = 0;
    for (reference row = open_reference("fietz_coefficients", 8); next_row(&row); at++) {
        assert_true(pn_keyword_equal(text_at(table, at, "material"), row.text[0]));
        assert_string_equal(text_at(table, at, "condition"), row.text[1]);
        for (int i = 0; i < 7; i++)
            assert_near(number_at(table, at, as2200[i]) * (i == 2 ? 1e3 : 1), row.number[2 + i],
                        1e-15);
    }
    table = inner_at(all, 0, "bhatt");
    at = 0;
    for (reference row = open_reference("hw_c_by_age_simple", 10); next_row(&row); at++) {
        assert_true(pn_keyword_equal(text_at(table, at, "pipe"), row.text[0]));
        assert_true(fmax(number_at(table, at, "age_years"), -1) == fmax(row.number[1], -1));
        assert_true(number_at(table, at, "min_c") == row.number[2]);
        assert_true(number_at(table, at, "max_c") == row.number[3]);
    }
    assert_near(number_at(inner_at(all, 0, "c_by_age"), 2, "c_1219mm"), 107.0, 0.0);
    pn_table_free(all);
}

TEST(each_coefficient_converts_back_and_a_material_names_its_source)
{
    ROUGHNESS(WORD(MATERIAL, "cast iron"), WITH(AGE, 60), WITH(DIAMETER, 0.152), WITH(VELOCITY, 2));
    assert_near(got(&last, "c"), 79.0, 0.0);
    assert_string_equal(text_at(inner_at(last.table, 0, "source"), 0, "c"), "material and age");
    const double k = got(&last, "k_m"), n = got(&last, "n");
    ROUGHNESS(WITH(K, k), WITH(DIAMETER, 0.152), WITH(VELOCITY, 2));
    assert_near(got(&last, "c"), 79.0, 1e-9);
    ROUGHNESS(WITH(N, n), WITH(DIAMETER, 0.152), WITH(VELOCITY, 2));
    assert_near(got(&last, "k_m"), k, 1e-12);
    ROUGHNESS(WORD(MATERIAL, "cast iron"), WITH(AGE, 60), WITH(DIAMETER, 0.05));
    assert_true(told(&last, "table-edge") && pn_log_count(last.log) == 1);
    ROUGHNESS(WORD(MATERIAL, "galvanised"), WITH(DIAMETER, 0.1));
    assert_true(got(&last, "k_m") == 0.15e-3 && told(&last, "separate-tables"));
    assert_int_equal(ask(&last, pn_study_roughness, GIVENS(WITH(C, 120), WITH(N, 0.01))),
                     PN_BAD_ARGUMENT);
    assert_int_equal(ask(&last, pn_study_roughness, GIVENS(WITH(FIT, 1), WITH(K, 1e-4))),
                     PN_BAD_ARGUMENT);
    forget(&last);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(radfords_c),
        cmocka_unit_test(radfords_n),
        cmocka_unit_test(fietzs_tangent_points),
        cmocka_unit_test(fietzs_zones_for_c),
        cmocka_unit_test(fietzs_zones_for_n),
        cmocka_unit_test(the_listed_tables_are_the_published_ones),
        cmocka_unit_test(each_coefficient_converts_back_and_a_material_names_its_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
