/* C, k and n from any one of them or from a material. */
#include "solver/study/roughness/calculator.h"
#include "solver/study/roughness/equivalent.h"
#include "solver/study/roughness/fietz.h"

#define USUAL_DIAMETER 0.3

static void add_text(pn_table *record, const char *key, const char *heading, const char *text)
{
    pn_table_add_text(record, key, text ? heading : NULL, text);
}

static bool is_from_material(pn_roughness roughness)
{
    return strncmp(roughness.source, "material", strlen("material")) == 0;
}

static void work_row(pn_calculator *calc, pn_roughness found[3])
{
    const double *given = calc->given;
    const double diameter = calc->pipe.diameter =
        pn_given_or(given[PN_OPTION_DIAMETER], USUAL_DIAMETER);
    const double velocity = calc->net->reference_velocity =
        pn_given_or(given[PN_OPTION_VELOCITY], 1.0);
    const double viscosity = pn_network_water(calc->net).viscosity;
    pn_physics laws[3];
    for (pn_law law = PN_HAZEN_WILLIAMS; law <= PN_MANNING; law++) {
        laws[law] = pn_physics_exact(law, viscosity);
        found[law] = pn_roughness_of(calc->net, &calc->pipe, &laws[law], NAN, calc->messages);
    }
    const pn_law own = pn_calculator_law(calc);
    const double k = found[PN_DARCY_WEISBACH].value;
    const double gradient = pn_gradient_at(&laws[own], found[own].value, diameter, velocity);
    const pn_equivalent pipe = pn_equivalent_of(gradient, diameter, velocity, viscosity);
    const pn_tangent_point tangent = pn_tangent_point_of(k, diameter, viscosity);
    pn_calculator_put(calc, "age_years", "Age", PN_PLAIN, given[PN_OPTION_AGE]);
    pn_calculator_put(calc, "diameter_m", "Diameter", PN_DIAMETER, diameter);
    pn_calculator_put(calc, "velocity_ms", "Velocity", PN_VELOCITY, velocity);
    pn_calculator_put(calc, "temperature_c", "Celsius", PN_PLAIN, given[PN_OPTION_TEMPERATURE]);
    pn_calculator_put(calc, "viscosity_m2s", NULL, PN_PLAIN, viscosity);
    pn_calculator_put(calc, "c", "C", PN_PLAIN, found[PN_HAZEN_WILLIAMS].value);
    pn_calculator_put(calc, "k_m", "k", PN_ROUGHNESS, k);
    pn_calculator_put(calc, "n", "n", PN_PLAIN, found[PN_MANNING].value);
    pn_calculator_put(calc, "reynolds", "Reynolds", PN_PLAIN, pipe.reynolds);
    pn_calculator_put(calc, "friction_factor", "Darcy's f", PN_PLAIN, pipe.friction_factor);
    pn_calculator_put(calc, "gradient", "Gradient", PN_GRADIENT, gradient);
    pn_calculator_put(calc, "tangent_c", "Tangent C", PN_PLAIN, tangent.c);
    pn_calculator_put(calc, "tangent_velocity_ms", "Tangent at", PN_VELOCITY, tangent.velocity);
    if (is_from_material(found[PN_HAZEN_WILLIAMS]) && is_from_material(found[PN_DARCY_WEISBACH]))
        pn_log_add(calc->messages, pn_about(PN_NOTE, "separate-tables", NULL),
                   "C and k come from separate tables: this k loses the same head as C = %.1f",
                   pn_roughness_convert(&laws[PN_DARCY_WEISBACH], k, &laws[PN_HAZEN_WILLIAMS],
                                        diameter, velocity));
    if (pipe.reynolds < PN_TURBULENT_REYNOLDS)
        pn_log_add(calc->messages, pn_about(PN_WARNING, "law-out-of-range", NULL),
                   "at a Reynolds number of %.0f the flow is not turbulent, so these coefficients "
                   "match at no other velocity%s",
                   pipe.reynolds,
                   pipe.reynolds > PN_LAMINAR_REYNOLDS ? "" : "; a converted k is that at 4000");
}

static pn_status add_equivalents(pn_calculator *calc)
{
    if (pn_roughnesses_given(calc) > 1)
        return pn_log_fail(calc->log, PN_BAD_ARGUMENT, "give only one of a material, C, k and n");
    pn_roughness found[3] = {{0}};
    while (pn_calculator_next(calc))
        work_row(calc, found);
    pn_calculator_add_answers(calc);
    const pn_built_in *material = pn_built_in_at(calc->pipe.detail->material);
    pn_table *sources = pn_table_create(PN_RECORD, NULL, 0);
    add_text(sources, "c", "C", found[PN_HAZEN_WILLIAMS].source);
    add_text(sources, "k", "k", found[PN_DARCY_WEISBACH].source);
    add_text(sources, "n", "n", found[PN_MANNING].source);
    add_text(sources, "c_table", "Material's C", material ? material->c_source : NULL);
    add_text(sources, "k_table", "Material's k", material ? material->k_source : NULL);
    pn_table_add_inner(calc->record, "source", "Source", sources);
    return PN_OK;
}

pn_status pn_study_roughness(const pn_options *options, pn_table **table, pn_log *log)
{
    pn_calculator calc;
    pn_status status = pn_calculator_open(&calc, options, PN_CALCULATOR_OPTIONS "FIT ", log);
    if (status == PN_OK && !pn_roughnesses_given(&calc))
        status = pn_log_fail(log, PN_BAD_ARGUMENT, "give a material, C, k or n to start from");
    if (status == PN_OK) {
        add_text(calc.record, "material", "Material",
                 pn_material_name(NULL, calc.pipe.detail->material));
        const bool fitting = pn_options_number(options, PN_OPTION_FIT, 0.0) != 0.0;
        status = fitting ? pn_calculator_fit(&calc) : add_equivalents(&calc);
    }
    return pn_calculator_close(&calc, status, table);
}
