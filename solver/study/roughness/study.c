/* C, k and n from any one of them or from a material. */
#include "core/physics/water.h"
#include "solver/study/roughness/cases.h"
#include "solver/study/roughness/equivalent.h"
#include "solver/study/roughness/fietz.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_DIAMETER 0.3

enum {
    AGE,
    DIAMETER,
    VELOCITY,
    TEMPERATURE,
    VISCOSITY,
    C,
    K,
    N,
    REYNOLDS,
    FRICTION_FACTOR,
    GRADIENT,
    TANGENT_C,
    TANGENT_VELOCITY,
    WIDTH
};

static void add_text(pn_table *record, const char *key, const char *heading, const char *text)
{
    pn_table_add_text(record, key, text ? heading : NULL, text);
}

/* A material's C and k may come from different sources, which need not agree. */
static void remark_on_tables(const double answer[WIDTH], const char *const sources[3], pn_log *log)
{
    if (strncmp(sources[PN_HAZEN_WILLIAMS], "material", strlen("material")) != 0 ||
        strncmp(sources[PN_DARCY_WEISBACH], "material", strlen("material")) != 0)
        return;
    const pn_physics colebrook = pn_physics_exact(PN_DARCY_WEISBACH, answer[VISCOSITY]);
    const pn_physics hazen_williams = pn_physics_exact(PN_HAZEN_WILLIAMS, answer[VISCOSITY]);
    pn_log_add(log, (pn_topic){.severity = PN_NOTE, .code = "separate-tables"},
               "C and k come from separate tables: this k loses the same head as C = %.1f",
               pn_roughness_convert(&colebrook, answer[K], &hazen_williams, answer[DIAMETER],
                                    answer[VELOCITY]));
}

static void work_case(pn_cases *cases, double answer[WIDTH], const char *sources[3], pn_log *log)
{
    const double diameter = pn_given_or(cases->given[PN_OPTION_DIAMETER], USUAL_DIAMETER);
    const double velocity = pn_given_or(cases->given[PN_OPTION_VELOCITY], 1.0);
    const double viscosity = pn_network_water(cases->net).viscosity;
    cases->pipe.diameter = answer[DIAMETER] = diameter;
    cases->net->reference_velocity = answer[VELOCITY] = velocity;
    for (pn_law law = PN_HAZEN_WILLIAMS; law <= PN_MANNING; law++) {
        const pn_physics physics = pn_physics_exact(law, viscosity);
        const pn_roughness found = pn_roughness_of(cases->net, &cases->pipe, &physics, NAN, log);
        answer[C + law] = found.value;
        sources[law] = found.source;
    }
    const pn_physics physics = pn_physics_exact(pn_cases_law(cases), viscosity);
    answer[GRADIENT] = pn_gradient_at(&physics, answer[C + physics.law], diameter, velocity);
    const pn_equivalent pipe = pn_equivalent_of(answer[GRADIENT], diameter, velocity, viscosity);
    const pn_tangent_point tangent = pn_tangent_point_of(answer[K], diameter, viscosity);
    answer[AGE] = cases->given[PN_OPTION_AGE];
    answer[TEMPERATURE] = cases->given[PN_OPTION_TEMPERATURE];
    answer[VISCOSITY] = viscosity;
    answer[REYNOLDS] = pipe.reynolds;
    answer[FRICTION_FACTOR] = pipe.friction_factor;
    answer[TANGENT_C] = tangent.c;
    answer[TANGENT_VELOCITY] = tangent.velocity;
    remark_on_tables(answer, sources, log);
    if (pipe.reynolds < PN_TURBULENT_REYNOLDS)
        pn_log_add(log, (pn_topic){.severity = PN_WARNING, .code = "law-out-of-range"},
                   "at a Reynolds number of %.0f the flow is not turbulent, so these coefficients "
                   "match at no other velocity%s",
                   pipe.reynolds,
                   pipe.reynolds > PN_LAMINAR_REYNOLDS ? "" : "; a converted k is that at 4000");
}

static pn_table *sources_record(const pn_built_in *material, const char *const sources[3])
{
    pn_table *record = pn_table_create(PN_RECORD, NULL, 0);
    add_text(record, "c", "C", sources[PN_HAZEN_WILLIAMS]);
    add_text(record, "k", "k", sources[PN_DARCY_WEISBACH]);
    add_text(record, "n", "n", sources[PN_MANNING]);
    add_text(record, "c_table", "Material's C", material ? material->c_source : NULL);
    add_text(record, "k_table", "Material's k", material ? material->k_source : NULL);
    return record;
}

static pn_status equivalents(pn_cases *cases, pn_table *record)
{
    pn_column columns[WIDTH] = {
        [AGE] = {"age_years", "Age", PN_CELL_NUMBER, PN_PLAIN},
        [DIAMETER] = {"diameter_m", "Diameter", PN_CELL_NUMBER, PN_DIAMETER},
        [VELOCITY] = {"velocity_ms", "Velocity", PN_CELL_NUMBER, PN_VELOCITY},
        [TEMPERATURE] = {"temperature_c", "Celsius", PN_CELL_NUMBER, PN_PLAIN},
        [VISCOSITY] = {"viscosity_m2s", NULL, PN_CELL_NUMBER, PN_PLAIN},
        [C] = {"c", "C", PN_CELL_NUMBER, PN_PLAIN},
        [K] = {"k_m", "k", PN_CELL_NUMBER, PN_ROUGHNESS},
        [N] = {"n", "n", PN_CELL_NUMBER, PN_PLAIN},
        [REYNOLDS] = {"reynolds", "Reynolds", PN_CELL_NUMBER, PN_PLAIN},
        [FRICTION_FACTOR] = {"friction_factor", "Darcy's f", PN_CELL_NUMBER, PN_PLAIN},
        [GRADIENT] = {"gradient", "Gradient", PN_CELL_NUMBER, PN_GRADIENT},
        [TANGENT_C] = {"tangent_c", "Tangent C", PN_CELL_NUMBER, PN_PLAIN},
        [TANGENT_VELOCITY] = {"tangent_velocity_ms", "Tangent at", PN_CELL_NUMBER, PN_VELOCITY}};
    if (pn_cases_roughness_count(cases) > 1)
        return pn_log_fail(cases->log, PN_BAD_ARGUMENT, "give only one of a material, C, k and n");
    double *answers = calloc((size_t)cases->count, WIDTH * sizeof *answers);
    const char *sources[3] = {NULL};
    pn_status status = answers ? PN_OK : PN_NO_MEMORY;
    for (pn_index i = 0; i < cases->count && status == PN_OK; i++) {
        pn_log *messages = pn_log_create();
        pn_cases_choose(cases, i);
        work_case(cases, &answers[i * WIDTH], sources, messages);
        status = pn_cases_pass_on(cases, i, messages);
    }
    if (status == PN_OK)
        pn_cases_put_answers(cases, record, columns, WIDTH, answers);
    free(answers);
    pn_table_add_inner(record, "source", "Source",
                       sources_record(pn_built_in_at(cases->pipe.detail->material), sources));
    return status;
}

pn_status pn_study_roughness(const pn_options *options, pn_table **table, pn_log *log)
{
    pn_cases cases;
    pn_table *record = pn_table_create(PN_RECORD, NULL, 0);
    pn_status status = pn_cases_open(&cases, options, log);
    if (status == PN_OK && !pn_cases_roughness_count(&cases))
        status = pn_log_fail(log, PN_BAD_ARGUMENT, "give a material, C, k or n to start from");
    if (status == PN_OK) {
        add_text(record, "material", "Material",
                 pn_material_name(NULL, cases.pipe.detail->material));
        const bool fitting = pn_options_number(options, PN_OPTION_FIT, 0.0) != 0.0;
        status = fitting ? pn_cases_fit(&cases, record) : equivalents(&cases, record);
    }
    return pn_cases_close(&cases, status, record, table);
}
