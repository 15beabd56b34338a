/* Registers and scenario tables, from the command to the answer. */
#include "tests/support/command.h"

#include <stdlib.h>
#include <string.h>

#define NETWORK                                                                                    \
    "year: 2026\n"                                                                                 \
    "nodes: {R: {type: reservoir, head: 80}, A: {elevation: 10, demand: 15},\n"                    \
    "        B: {elevation: 10, demand: 5}}\n"                                                     \
    "defaults: {pipes: {length: 1000, diameter: 152, c: 120}}\n"                                   \
    "pipes: {P1: {from: R, to: A}, P2: {from: A, to: B}}\n"

static outcome run(const char *command, const char *table, const char *flags)
{
    scratch_file("net.yaml", NETWORK);
    scratch_file("table.csv", table);
    return shell("cd \"$SCRATCH\" && \"$PRESSNET\" %s table.csv %s", command, flags);
}

/* The C table gives coated cast iron of 152 mm under moderate attack 133 when new, and 90, 79 and
 * 70 at 30, 60 and 100 years. */
TEST(registers_give_the_c_of_the_table)
{
    static const struct {
        const char *table, *flags;
        double c;
    } registers[] = {
        {"FACILITYID,MATERIAL,Date,Age\nP1,CI,2024-03-01,66", "", 79 - 9 * 6 / 40.0},
        {"Pipe ID,Material,Age (months)\nP1,CI,96", "", 133 - 43 * 8 / 30.0},
        {"FACILITYID,MATERIAL,INSTALLDAT\nP1,CIP,1960/01/01\nP2,PVC,9999-12-31", "", 77.65},
        {"FACILITYID,MATERIAL,INSTALLDATE\nP1,CAS,7306\nP2,CI,21916", "", 70},
        {"KEY,KIND,YR\nP1,\"Iron, old\",1996",
         "--asset-columns id=KEY,material=KIND --asset-columns laid=YR "
         "--asset-codes 'X=pvc,Iron, old=cast iron'",
         90}};
    for (size_t i = 0; i < sizeof registers / sizeof *registers; i++) {
        const outcome result =
            run("solve net.yaml --format json --assets", registers[i].table, registers[i].flags);
        assert_exit(result, 0);
        assert_near(json_real(result.out, "links/P1/c"), registers[i].c, 1e-6);
        assert_non_null(json_text(result.out, "findings/columns-used"));
    }
}

/* An INP file has no year, so the register's ages hold in the first that is asked for. */
TEST(years_may_be_given_in_several_flags)
{
    scratch_file("net.inp", "[RESERVOIRS]\nR 80\n[JUNCTIONS]\nA 10 15\n[PIPES]\nP1 R A 1000 152 "
                            "120\n[OPTIONS]\nUNITS LPS\n");
    const char *command = "compare net.inp --format json --assets",
               *table = "id,material,age\nP1,CI,30";
    const outcome together = run(command, table, "--years 2026,2056,2096");
    assert_exit(together, 0);
    char *expected = strdup(together.out);
    assert_string_equal(run(command, table, "--years 2026 --years 2056,2096").out, expected);
    free(expected);
}

TEST(faulty_words_for_a_register_are_bad_usage)
{
    assert_exit(run("check net.yaml --assets", "id,age\nP1,1", "--asset-codes X=cheese"), 2);
    assert_exit(run("check net.yaml --assets", "id,age\nP1,1", "--asset-columns laid=X"), 1);
    assert_exit(pressnet("check nets/two-loop.yaml --asset-columns laid=X"), 2);
}

TEST(a_report_cannot_overwrite_the_workbook)
{
    const outcome result =
        shell("cp tests/parse/samples/tables.xlsx \"$SCRATCH\" && \"$PRESSNET\" solve "
              "nets/two-loop.yaml --assets \"$SCRATCH/tables.xlsx#Mains\" --format csv -o "
              "\"$SCRATCH/tables.xlsx\"");
    assert_exit(result, 2);
    assert_has(result.err, "overwrite");
}

/* P1 carries all the demand: 15 + 8 l/s, and 36 m3/h, which is 10 l/s. */
TEST(a_result_is_also_given_in_its_own_unit)
{
    static const char table[] = "scenario,element,field,value,unit\nfire,A,extra_demand,36,m3/h\n"
                                ",B,demand,8,\n,P1,flow,,m3/h\n,R,report head (ft)\nnext";
    const outcome result = run("batch net.yaml", table, "--format json");
    assert_exit(result, 0);
    assert_near(json_real(result.out, "scenarios/fire/P1.flow_m3s"), 0.033, 1e-9);
    assert_near(json_real(result.out, "scenarios/fire/P1.flow_in_m3_h"), 118.8, 1e-6);
    assert_near(json_real(result.out, "scenarios/fire/R.head_in_ft"), 80 / 0.3048, 1e-6);
    assert_near(json_real(result.out, "scenarios/next/demand_m3s"), 0.020, 1e-9);
    assert_has(run("batch net.yaml", table, "").out, "P1 flow (m3/h)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(registers_give_the_c_of_the_table),
        cmocka_unit_test(years_may_be_given_in_several_flags),
        cmocka_unit_test(faulty_words_for_a_register_are_bad_usage),
        cmocka_unit_test(a_report_cannot_overwrite_the_workbook),
        cmocka_unit_test(a_result_is_also_given_in_its_own_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
