#include "core/model/roughness.h"
#include "core/physics/fittings.h"
#include "core/physics/water.h"
#include "tests/reference/reference.h"

/* One pipe of 305 mm, and the findings of the last question about it. */
typedef struct {
    pn_network *net;
    pn_link pipe;
    pn_link_detail *detail;
    pn_log *log;
} bench;

static bench pipe_of(const char *material)
{
    bench b = {.net = pn_network_create(),
               .pipe = {.id = "P", .diameter = 0.305, .roughness = {NAN, NAN, NAN}}};
    b.detail = pn_link_edit_details(b.net, &b.pipe);
    if (material)
        assert_int_not_equal(b.detail->material = pn_material_find(b.net, material), PN_NONE);
    return b;
}

static pn_roughness ask(bench *b, pn_law law, double year)
{
    const pn_physics physics = pn_physics_of(b->net, law);
    pn_log_free(b->log);
    b->log = pn_log_create();
    return pn_roughness_of(b->net, &b->pipe, &physics, year, b->log);
}

static double c_of(bench *b, double year)
{
    return ask(b, PN_HAZEN_WILLIAMS, year).value;
}

static double gradient(bench *b, pn_law law)
{
    const pn_physics physics = pn_physics_of(b->net, law);
    return pn_gradient_at(&physics, ask(b, law, NAN).value, b->pipe.diameter,
                          b->net->reference_velocity);
}

static bool found(const bench *b, const char *code)
{
    return find_message(b->log, code, "P") != PN_NONE;
}

static void finish(bench *b)
{
    pn_log_free(b->log);
    pn_network_free(b->net);
}

TEST(every_cell_of_the_c_table_is_reproduced)
{
    for (reference row = open_reference("hw_c_by_material", 161); next_row(&row);) {
        bench b = pipe_of(row.text[0]);
        b.detail->age = row.number[1];
        b.detail->attack = (pn_attack)pn_keyword_find(row.text[2], pn_attack_names, 5);
        b.pipe.diameter = row.number[3] / 1e3;
        assert_near(c_of(&b, NAN), row.number[isnan(row.number[5]) ? 4 : 5], 0.0);
        assert_false(found(&b, "table-edge"));
        finish(&b);
    }
}

TEST(every_cell_of_the_k_table_is_reproduced)
{
    for (reference row = open_reference("roughness_k_by_material", 32); next_row(&row);) {
        const pn_index condition = pn_keyword_find(row.text[1], pn_condition_names, 4);
        char name[96];
        (void)snprintf(name, sizeof name, "%s %s", row.text[0], row.text[1]);
        bench b = pipe_of(condition == PN_NONE ? name : row.text[0]);
        b.detail->condition = condition == PN_NONE ? PN_POOR : (pn_condition)condition;
        assert_near(ask(&b, PN_DARCY_WEISBACH, NAN).value, row.number[2] / 1e3, 1e-18);
        assert_int_equal(pn_log_count(b.log), 0);
        finish(&b);
    }
}

TEST(c_is_linear_in_age_and_log_diameter_and_held_at_the_edges)
{
    bench b = pipe_of("Cast Iron");
    b.detail->age = 45.0;
    b.pipe.diameter = sqrt(0.152 * 0.305);
    assert_near(c_of(&b, NAN), (90 + 97 + 79 + 85) / 4.0, 1e-12);
    assert_int_equal(pn_log_count(b.log), 0);
    b.pipe.diameter = 0.05;
    assert_near(c_of(&b, NAN), (83 + 69) / 2.0, 1e-12);
    assert_true(found(&b, "table-edge"));
    b.pipe.diameter = 0.305;
    b.detail->age = 130.0;
    assert_near(c_of(&b, NAN), 78.0, 0.0);
    assert_true(found(&b, "table-edge"));
    b.detail->material = pn_material_find(NULL, "spun iron");
    b.detail->age = 15.0;
    b.detail->attack = PN_SEVERE;
    assert_near(c_of(&b, NAN), (145 + 58) / 2.0, 1e-12);
    b.detail->material = pn_material_find(NULL, "steel");
    assert_near(c_of(&b, NAN), 147.0, 0.0);
    assert_true(found(&b, "no-ageing"));
    finish(&b);
}

TEST(another_year_shifts_the_age)
{
    bench b = pipe_of("CI");
    assert_near(c_of(&b, NAN), 138.0, 0.0);
    assert_true(found(&b, "no-age"));
    b.detail->age = 30.0;
    assert_near(c_of(&b, 2056), 97.0, 0.0);
    assert_true(found(&b, "no-year"));
    b.net->year = 2026;
    assert_near(c_of(&b, 2056), 85.0, 0.0);
    assert_int_equal(pn_log_count(b.log), 0);
    b.detail->laid = 1966;
    assert_near(c_of(&b, NAN), 85.0, 0.0);
    assert_near(c_of(&b, 2066), 78.0, 0.0);
    assert_near(c_of(&b, 1950), 138.0, 0.0);
    assert_true(found(&b, "not-yet-laid"));
    finish(&b);
}

TEST(age_and_condition_count_under_every_law)
{
    bench b = pipe_of("uncoated cast iron");
    b.detail->age = 60.0;
    const double aged = gradient(&b, PN_HAZEN_WILLIAMS);
    assert_near(gradient(&b, PN_DARCY_WEISBACH) / aged, 1.0, 1e-12);
    assert_near(gradient(&b, PN_MANNING) / aged, 1.0, 1e-12);
    b.detail->condition = PN_POOR;
    assert_near(c_of(&b, NAN), 85.0, 0.0);
    assert_near(ask(&b, PN_DARCY_WEISBACH, NAN).value, 0.6e-3, 1e-18);
    assert_true(found(&b, "age-unused"));
    b.detail->age = NAN;
    assert_near(gradient(&b, PN_HAZEN_WILLIAMS) / gradient(&b, PN_DARCY_WEISBACH), 1.0, 1e-12);
    b.detail->condition = PN_NORMAL;
    assert_near(ask(&b, PN_DARCY_WEISBACH, NAN).value, 0.3e-3, 1e-18);
    finish(&b);
}

TEST(every_material_has_every_coefficient_and_each_name_is_its_own)
{
    bench b = pipe_of(NULL);
    assert_true(isnan(c_of(&b, NAN)));
    for (pn_index i = 0; i < pn_built_in_count(); i++) {
        assert_int_equal(pn_material_find(NULL, pn_material_name(NULL, i)), i);
        for (int j = 0; j < PN_MOST_ALIASES && pn_built_in_at(i)->aliases[j]; j++)
            assert_int_equal(pn_material_find(NULL, pn_built_in_at(i)->aliases[j]), i);
        b.detail->material = i;
        for (int trial = 0; trial < 32; trial++) {
            b.detail->condition = (pn_condition)(trial / 4 % 4);
            b.detail->age = trial < 16 ? NAN : 40.0;
            const double loss = gradient(&b, (pn_law)(trial % 4));
            assert_true(loss > 0.002 && loss < 0.01);
        }
    }
    assert_string_equal(pn_material_nearest(NULL, "ductil iron"), "ductile-iron");
    assert_int_equal(pn_material_find(NULL, "cheese"), PN_NONE);
    finish(&b);
}

TEST(own_coefficients_come_first_and_convert_at_the_reference_velocity)
{
    bench b = pipe_of("pvc");
    b.net->reference_velocity = 1.7;
    b.pipe.roughness[PN_MANNING] = 0.012;
    assert_string_equal(ask(&b, PN_HAZEN_WILLIAMS, NAN).source, "converted from n");
    for (int trial = 0; trial < 8; trial++) {
        b.net->conventions = trial < 4 ? PN_EXACT : PN_EPANET;
        assert_near(gradient(&b, (pn_law)(trial % 4)),
                    pow(0.012 * 1.7, 2) / pow(0.305 / 4, 4.0 / 3), 1e-14);
    }
    b.pipe.roughness[PN_HAZEN_WILLIAMS] = 165.0;
    assert_string_equal(ask(&b, PN_HAZEN_WILLIAMS, NAN).source, "given");
    assert_near(ask(&b, PN_DARCY_WEISBACH, NAN).value, 0.0, 0.0);
    assert_true(found(&b, "smoother-than-smooth"));
    finish(&b);
}

TEST(k_is_recovered_in_transitional_flow_and_not_in_laminar)
{
    const pn_physics physics = pn_physics_exact(PN_DARCY_WEISBACH, 1e-6);
    const double loss = pn_gradient_at(&physics, 1e-3, 0.1, 0.03);
    assert_near(pn_roughness_for(&physics, loss, 0.1, 0.03), 1e-3, 1e-14);
    assert_true(isnan(pn_roughness_for(&physics, loss, 0.1, 0.01)));
}

TEST(a_files_own_material_hides_the_built_in_one)
{
    static const pn_point young[] = {{0.1, 140}}, slight[] = {{0.1, 120}}, severe[] = {{0.1, 60}};
    static const pn_c_row rows[] = {
        {0, PN_ATTACK_UNSTATED, young, 1}, {40, PN_SLIGHT, slight, 1}, {40, PN_SEVERE, severe, 1}};
    bench b = pipe_of("pvc");
    const pn_index built_in = b.detail->material;
    const pn_material own = {"PVC", rows, 3, {NAN, NAN, NAN, NAN}, 0.01, 2e9, {0, 0}};
    assert_true(PN_APPEND(b.net->materials, own));
    assert_int_equal(pn_material_find(b.net, pn_material_name(b.net, built_in)), built_in);
    b.detail->material = pn_material_find(b.net, "pvc");
    assert_near(pn_material_modulus(b.net, b.detail->material), 2e9, 0.0);
    assert_near(ask(&b, PN_MANNING, NAN).value, 0.01, 0.0);
    b.detail->age = 10.0;
    b.detail->attack = PN_SEVERE;
    assert_near(c_of(&b, NAN), 120.0, 1e-12);
    assert_int_equal(pn_log_count(b.log), 0);
    b.detail->attack = PN_MODERATE;
    assert_near(c_of(&b, NAN), 135.0, 1e-12);
    assert_true(found(&b, "table-edge"));
    finish(&b);
}

TEST(fittings_add_up_and_a_valve_loses_one_bar_at_its_kv)
{
    bench b = pipe_of(NULL);
    const pn_fitting fittings[] = {{pn_fitting_find("Bend 90"), 4},
                                   {pn_fitting_find("sluice_valve"), 1}};
    b.pipe.minor_loss = 1.0;
    b.detail->fittings = fittings;
    b.detail->fitting_count = 2;
    assert_near(pn_link_minor_loss(&b.pipe), 1.0 + 4 * 0.4 + 0.2, 1e-14);
    b.detail->kv = 900.0;
    const double velocity = 0.25 / (PN_PI / 4 * 0.305 * 0.305);
    assert_near((pn_link_minor_loss(&b.pipe) - 2.8) * 1000 * velocity * velocity / 2, 1e5, 1e-8);
    assert_string_equal(pn_fitting_nearest("gate-vlave"), "gate-valve");
    for (pn_index i = 0; pn_fitting_name(i); i++)
        assert_int_equal(pn_fitting_find(pn_fitting_name(i)), i);
    finish(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_cell_of_the_c_table_is_reproduced),
        cmocka_unit_test(every_cell_of_the_k_table_is_reproduced),
        cmocka_unit_test(c_is_linear_in_age_and_log_diameter_and_held_at_the_edges),
        cmocka_unit_test(another_year_shifts_the_age),
        cmocka_unit_test(age_and_condition_count_under_every_law),
        cmocka_unit_test(every_material_has_every_coefficient_and_each_name_is_its_own),
        cmocka_unit_test(own_coefficients_come_first_and_convert_at_the_reference_velocity),
        cmocka_unit_test(k_is_recovered_in_transitional_flow_and_not_in_laminar),
        cmocka_unit_test(a_files_own_material_hides_the_built_in_one),
        cmocka_unit_test(fittings_add_up_and_a_valve_loses_one_bar_at_its_kv),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
