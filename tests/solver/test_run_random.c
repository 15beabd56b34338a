/* Seeded random days, in which tanks fill, run dry and stand at their limits, alone and joined.
 * A failure prints the network, to be run by hand. */
#include "tests/support/random_network.h"
#include "tests/support/timed.h"

#include <stdlib.h>

#ifndef SEEDS
#define SEEDS 150
#endif

enum { MOST_ITERATIONS = 100000 };
#define AREA (M_PI / 4 * 10 * 10)

static const double factors[] = {0.3, 0, 0.8, 1.6, 1.2, 1, 1.5, 0.7}; /* three hours each */

/* Each tank is joined to the next, and works the first pump. */
static char *day_of(const sketch *plan, int seed)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    sketch_write(plan, (sketch_style){0}, out);
    fprintf(out, "[TIMES]\nDURATION 24\nPATTERN TIMESTEP 3\n[PATTERNS]\n");
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++)
        fprintf(out, "1 %g\n", factors[i]);
    int tank = -1;
    for (int i = 0; i < plan->node_count; i++) {
        if (plan->nodes[i].type == PN_TANK && tank >= 0 && seed % 2)
            fprintf(out, "[PIPES]\ntie%d N%d N%d %d 200 %g\n", i, tank, i, seed % 4 == 1 ? 3 : 300,
                    (double[]){120, 0.1, 0.012}[plan->law]);
        tank = plan->nodes[i].type == PN_TANK ? i : tank;
    }
    for (int i = 0; tank >= 0 && i < plan->link_count; i++)
        if (plan->links[i].type == PN_PUMP) {
            fprintf(out, "[CONTROLS]\nLINK K%d OPEN IF NODE N%d BELOW 1\n", i, tank);
            fprintf(out, "LINK K%d CLOSED IF NODE N%d ABOVE 3.5\n", i, tank);
            break;
        }
    fclose(out);
    return text;
}

/* What is wrong with a finished run, from the tanks' sizes and the demands in the plan. */
static const char *fault_of(const sketch *plan)
{
    double stored = 0, asked = 0, mean_factor = 0;
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++)
        mean_factor += factors[i] / 8;
    for (int i = 0; i < plan->node_count; i++) {
        char id[16];
        snprintf(id, sizeof id, "N%d", i);
        if (plan->nodes[i].type == PN_TANK)
            stored += AREA * (level_of(id) - plan->nodes[i].level);
        if (plan->nodes[i].type == PN_JUNCTION)
            asked += fmax(plan->nodes[i].demand, 0) * mean_factor * 86400;
    }
    const double supplied = reported("volume", "supplied_m3");
    const double consumed = reported("volume", "consumed_m3");
    const double lost = supplied - consumed - reported("volume", "leaked_m3") -
                        reported("volume", "to_reservoirs_m3") - stored;
    const double slack = 0.01 + 2e-4 * (supplied + fabs(stored));
    if (!(fabs(lost) <= slack) || reported("volume", "spilled_m3") != 0)
        return "water is made or lost";
    if (!(fabs(consumed + reported("volume", "unserved_m3") - asked) <= slack))
        return "what is consumed and unserved is not what was asked for";
    return number_at(timed.report, 0, "iterations") > MOST_ITERATIONS ? "it chatters" : "";
}

static void check_days(unsigned features)
{
    for (int seed = 0; seed < SEEDS; seed++) {
        const sketch plan = sketch_draw((uint64_t)seed, 12, features | WITH_TANKS | WITH_ONE_WAYS);
        char *text = day_of(&plan, seed);
        FOR_STEPPINGS (stepping) {
            start_inp(stepping, "%s", text);
            pn_status status = PN_OK;
            while (status == PN_OK || status == PN_SHORTFALL)
                status = pn_run_step(timed.run, NULL);
            if (status == PN_FINISHED)
                finish_run();
            const char *fault = status == PN_FINISHED ? fault_of(&plan) : "it stops early";
            if (*fault)
                fail_msg("%sseed %d, stepping %d: %s", text, seed, stepping, fault);
        }
        free(text);
    }
}

TEST(tanks_and_pumps_conserve_water)
{
    check_days(0);
}

TEST(so_do_valves_and_outlets)
{
    check_days(WITH_PRESSURE_VALVES | WITH_FLOW_VALVES | WITH_LOSS_VALVES | WITH_OUTLETS);
}

TEST(so_do_inflows_and_constant_power_pumps)
{
    check_days(WITH_FLOW_VALVES | WITH_OUTLETS | WITH_INFLOWS | WITH_POWER_PUMPS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tanks_and_pumps_conserve_water),
        cmocka_unit_test(so_do_valves_and_outlets),
        cmocka_unit_test(so_do_inflows_and_constant_power_pumps),
    };
    return cmocka_run_group_tests(tests, NULL, clear_run);
}
