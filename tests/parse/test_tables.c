/* Asset registers and scenario files. */
#include "tests/parse/tables.h"

TEST(a_register_replaces_coefficients_with_materials)
{
    assert_int_equal(load_assets(file_text(SAMPLE("register.csv"))), PN_OK);
    const pn_link *iron = link_named("P1"), *plastic = link_named("007");
    assert_int_equal(iron->detail->material, pn_material_find(net, "cast iron"));
    assert_true(iron->detail->laid == 1966 && iron->detail->attack == PN_SEVERE);
    assert_true(isnan(iron->roughness[PN_HAZEN_WILLIAMS]));
    assert_true(plastic->detail->age == 12.5 && plastic->detail->condition == PN_GOOD);
    assert_said("roughness-replaced");
    assert_said("5:1: id-assumed");
    assert_said("6:1: unmatched-id: 'P9'");
}

TEST(a_register_reads_the_same_however_it_is_saved)
{
    static const char *const saved[] = {
        "id,material,laid\nP1,CI,1966",
        ("\357\273\277sep=;\r\n\"ID\";\"MATERIAL\";\"YEAR "
         "LAID\"\r\n;;\r\n\"P1\";\"ci\";\"1966,0\"\r\n"),
        "Laid\tNotes\tPipe\tMaterial\r1 May 1966\t\"two\nlines\"\t p1 \tCast\302\240Iron\302\240\r",
        "Pipe id, material list\n\n,ID,Material,Install date (d/m/y),\n,=\"P1\",CI,24228,\n"};
    for (pn_index i = 0; i < PN_LENGTH_OF(saved); i++) {
        assert_int_equal(load_assets(saved[i]), PN_OK);
        assert_int_equal(pn_link_details(link_named("P1"))->material, pn_material_find(net, "CI"));
        assert_close(link_named("P1")->detail->laid, 1966);
    }
}

TEST(an_unknown_material_leaves_its_pipes_alone)
{
    assert_int_equal(load_assets("id,material\nP1,cast irn\n007,cast irn\nU,pvc"), PN_OK);
    assert_int_equal(count_of(said(), "unknown-material"), 1);
    assert_said("did you mean");
    assert_said("unmatched-id: 'U'");
    assert_close(link_named("P1")->roughness[PN_HAZEN_WILLIAMS], 99);
}

TEST(a_faulty_register_changes_nothing)
{
    static const refusal faults[] = {{"OBJECTID,material\n7,pvc", "1:1", "header"},
                                     {"id,material\nP1,pvc\nP1,CI", "3:1", "line 2"},
                                     {"id,material,age\nP1,pvc,12,5", "2:4", "more cells"},
                                     {"id,material\nP1,pvc\n007,\"CI", "3:2", "quotation mark"},
                                     {"id,material,Material\nP1,pvc,CI", "1:3", "two columns"},
                                     {" \r\n", "1:1", "is empty"},
                                     {"\xd0\xcf\x11\xe0", "1:1", ".xls workbook"},
                                     {"PK\3\4", "1:1", "workbook"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(faults); i++) {
        assert_one_error(load_assets(faults[i].text), &faults[i]);
        assert_close(link_named("P1")->roughness[PN_HAZEN_WILLIAMS], 99);
    }
}

TEST(scenarios_are_read_from_yaml)
{
    assert_int_equal(load_scenarios(file_text(SAMPLE("scenarios.yaml"))), PN_OK);
    changes_of(0, "today", 0);
    const pn_change *fire = changes_of(2, "fire in 2050", 7);
    assert_true(fire[0].kind == PN_CHANGE_YEAR && fire[0].value == 2050);
    assert_true(fire[1].kind == PN_CHANGE_DEMAND_MULTIPLIER && fire[1].value == 1.8);
    assert_true(fire[2].kind == PN_CHANGE_EXTRA_DEMAND && fire[2].value == 0.025);
    assert_true(fire[3].node_field == PN_NODE_LEVEL && fire[3].element == pn_node_find(net, "T"));
    assert_true(fire[4].link_field == PN_LINK_SETTING && fire[6].status == PN_CLOSED);
    assert_int_equal(net->probes.count, 3);
    assert_true(net->probes.at[2].of_link && net->probes.at[2].link_field == PN_LINK_POWER);
    assert_int_equal(load_scenarios("- {name: a, pipes: {P1: {diameter: 6 in}}}"), PN_OK);
    assert_close(changes_of(0, "a", 1)->value, 0.1524);
}

TEST(scenarios_are_read_from_either_shape_of_csv)
{
    assert_int_equal(load_scenarios(file_text(SAMPLE("wide.csv"))), PN_OK);
    assert_close(changes_of(2, "fire", 3)->value, 0.025);
    assert_true(net->probes.count == 2 && net->probes.at[1].node_field == PN_NODE_HEAD);
    assert_int_equal(pn_network_load_scenarios(net, SAMPLE("long.csv"), messages), PN_OK);
    assert_true(net->scenarios.count == 2 && net->probes.count == 1);
    assert_close(changes_of(0, "peak", 2)[1].value, 0.9);
    assert_int_equal(changes_of(1, "fire", 2)[1].status, PN_CLOSED);
    assert_int_equal(load_scenarios("Name;A.Extra demand [m3/h]\nx;3,600"), PN_OK);
    assert_close(changes_of(0, "x", 1)->value, 0.001);
    assert_int_equal(load_scenarios("```\ncase,id,field,value,remarks\nFire,A,head,,x\n```"),
                     PN_BAD_INPUT);
    assert_int_equal(
        load_scenarios(
            "```\ncase,id,field,value,remarks\nFire,R,head,2\302\240m,x\nFIRE,P1,c,90\n```"),
        PN_OK);
    assert_int_equal(net->scenarios.count, 1);
    assert_close(changes_of(0, "Fire", 2)->value, 2);
}

TEST(ids_in_csv_may_have_lost_their_case_or_zeros)
{
    assert_int_equal(load_scenarios("SCENARIO,a EXTRA_DEMAND,7 STATUS\nx,2,closed"), PN_OK);
    const pn_change *changes = changes_of(0, "x", 2);
    assert_int_equal(changes[0].element, pn_node_find(net, "A"));
    assert_int_equal(changes[1].element, pn_link_find(net, "007"));
    assert_said("id-assumed");
    assert_int_equal(load_scenarios("x: {nodes: {a: {demand: 2}}}"), PN_BAD_INPUT);
}

TEST(seven_thousand_is_not_pipe_seven)
{
    assert_int_equal(load_assets("id;material\n7,000;pvc\n7.000;pvc"), PN_OK);
    assert_close(link_named("007")->roughness[PN_HAZEN_WILLIAMS], 99);
    assert_int_equal(load_assets("id;material\n7,00;pvc"), PN_OK);
    assert_true(isnan(link_named("007")->roughness[PN_HAZEN_WILLIAMS]));
}

TEST(a_scenario_split_by_a_slip_in_its_name_is_pointed_out)
{
    /* A stop, a space, a combining accent and a full-width letter; and then another name. */
    static const char *const names[] = {"f\303\251e.", "f\303\251 e", "fe\314\201e",
                                        "\357\275\206\303\251e", "f\303\251e 2"};
    for (pn_index i = 0; i < PN_LENGTH_OF(names); i++) {
        char text[100];
        snprintf(text, sizeof text, "case,id,field,value\nf\303\251e,P1,c,90\n%s,A,demand,3",
                 names[i]);
        assert_int_equal(load_scenarios(text), PN_OK);
        assert_int_equal(net->scenarios.count, 2);
        assert_int_equal(count_of(said(), "3:1: value-assumed"), i < PN_LENGTH_OF(names) - 1);
    }
}

TEST(faulty_scenarios_name_their_place_and_cause)
{
    static const refusal faults[] = {
        {"a: {nodes: {Z: {demand: 1}}}", "1:13", "node 'Z'"},
        {"a: {nodes: {A: {level: 1}}}", "1:24", "is a junction"},
        {"a: {nodes: {T: {level: 7}}}", "1:24", "outside the tank's range"},
        {"a: {nodes: {A: {demand: 1,5}}}", "1:27", "decimal point"},
        {"a: {links: {P1: {diamter: 1}}}", "1:18", "did you mean 'diameter'"},
        {"a: {}\na: {}", "2:1", "line 1"},
        {"results: {power: P1}\nscenarios: {a: }", "1:18", "not a pump"},
        {"scenarios: {}", "1:1", "no scenarios"},
        {"scenario,year,P1 stat\na,,open", "1:3", "did you mean 'status'"},
        {"scenario,report A hed\na,", "1:2", "did you mean 'head'"},
        {"scenario,A demand\na,\"1,250\"", "2:2", "thousands"},
        {"scenario,P1 diameter\na,1 200", "2:2", "thousands"},
        {"a: {links: {P1: ''}}", "1:17", "no status is given"},
        {"scenario;A demand\na;1.250\nb;2,5", "2:2", "thousands"},
        {"scenario,id,field,value\na,P1,c,90\na,P1,c,80", "3:4", "line 2"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(faults); i++) {
        assert_one_error(load_scenarios(faults[i].text), &faults[i]);
        assert_int_equal(net->scenarios.count, 0);
    }
}

/* 36 m3/h is 10 l/s. */
TEST(a_value_has_its_unit_wherever_that_is_written)
{
    static const char *const tables[] = {
        "scenario,element,field,value,unit\nx,A,extra_demand,36,m3/h",
        "scenario,element,field,Units,value\nx,A,extra_demand,m\302\263/hr,36",
        "scenario,element,field,value (m3/h)\nx,A,extra_demand,36",
        "scenario;element;field;Value [ m3/h ]\nx;A;extra_demand;36,0",
        "scenario,element,field,value (gpm),UOM\nx,A,extra_demand,36,m3/h",
        "scenario,element,field,value (m3/h),unit\nx,A,extra_demand,36,",
        "scenario,element,field,value (gpm)\nx,A,extra_demand (m3/h),36",
        "scenario,element,field,value (gpm)\nx,A,extra_demand,36 m3/h",
        "scenario,element,field,value,unit\nx,A,extra_demand,36 cmh,m3/h",
        "case,A demand\nx,36.0000000000000000000000000000000000000000000000000000000000000 m3/h"};
    for (pn_index i = 0; i < PN_LENGTH_OF(tables); i++) {
        assert_int_equal(load_scenarios(tables[i]), PN_OK);
        assert_close(changes_of(0, "x", 1)->value, 0.01);
        assert_lacks(said(), "unused");
    }
    assert_int_equal(
        load_scenarios("case,id,field,value,unit\nx,,demand_multiplier,120,%\n"
                       ",P1,diameter,6,in\n,P1,c,90,-\n,U,speed,90,%\n,V,setting,10,ft"),
        PN_OK);
    const double values[] = {1.2, 0.1524, 90, 0.9, 3.048};
    for (pn_index i = 0; i < PN_LENGTH_OF(values); i++)
        assert_close(changes_of(0, "x", 5)[i].value, values[i]);
    assert_lacks(said(), "unused");
}

TEST(nothing_in_a_scenario_table_is_dropped_in_silence)
{
    static const char *const tables[][2] = {
        {"case,id,field,value,unit\nx,A,demand,36,psi", "2:4: unit-unused: scenario x: 'psi'"},
        {"case,id,field,value (m3/h)\nx,P1,diameter,200", "the number is in mm"},
        {"case,id,field,value,unit\nx,A,demand,36 l/s,gpm", "'l/s' is used, and not 'gpm'"},
        {"case,id,field,value,unit\nx,A,demand (l/s),36,gpm", "'gpm' is used, and not 'l/s'"},
        {"case,id,field,value (m)\nx,R,head,50\n,P1,diameter,200", "3:4: value-assumed"},
        {"case,id,field,value (peak)\nx,A,demand,36", "unit-unused: scenario x: 'peak'"},
        {"case,id,field,value,unit\n,,,,gpm\nx,A,demand,36", "2:3: items-skipped"},
        {"case,id,field,value,scale\nx,A,demand,36,2", "1:5: column-unused: nothing is read"},
        {"case,id,field,value,value\nx,A,demand,36,2", "1:5: column-unused"},
        {"case,id,field,value,\nx,A,demand,36,gpm", "2:5: column-unused"},
        {"case,id (old),field,value\nx,A,demand,36", "1:2: heading-assumed"},
        {"case,id,field,value\nx,A,pressure,36", "2:4: items-skipped"},
        {"case,A pressure\nx,36", "2:2: items-skipped"},
        {"case,A pressure (gpm)\nx,", "1:2: unit-unused"},
        {"case,P1 status (night)\nx,closed", "1:2: heading-assumed"},
        {"case,year,notes\nx,2030,soon", "1:3: column-unused"},
        {"Flows in gpm\ncase,A demand\nx,36", "1:1: items-skipped"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(tables); i++) {
        assert_int_equal(load_scenarios(tables[i][0]), PN_OK);
        assert_said(tables[i][1]);
    }
}

TEST(a_loss_coefficient_given_as_roughness_is_pointed_out)
{
    static const struct {
        const char *keys;
        bool suspect;
    } pipes[] = {{"K: 2.5, material: pvc", true},
                 {"K: 0.5, c: 120", true},
                 {"k: 2.5, material: hdpe", true},
                 {"k: 1.5, material: pvc", false},
                 {"K: 0.5 mm", false},
                 {"k: 2.5, material: CI", false}};
    for (pn_index i = 0; i < PN_LENGTH_OF(pipes); i++) {
        char text[300];
        snprintf(text, sizeof text,
                 SMALL_YAML "  Q: {from: R, to: A, length: 9, diameter: 200, %s}", pipes[i].keys);
        read_or_fail(text);
        assert_int_equal(strstr(said(), "roughness-suspect") != NULL, pipes[i].suspect);
    }
    static const char *const scenarios[] = {"x: {pipes: {P1: {K: 2.5}}}", "case,P1 K\nx,2.5",
                                            "case,id,field,value\nx,P1,K,2.5", "case,P1 c\nx,0.15"};
    for (pn_index i = 0; i < PN_LENGTH_OF(scenarios); i++) {
        assert_int_equal(load_scenarios(scenarios[i]), PN_OK);
        assert_said("roughness-suspect");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_register_replaces_coefficients_with_materials),
        cmocka_unit_test(a_register_reads_the_same_however_it_is_saved),
        cmocka_unit_test(an_unknown_material_leaves_its_pipes_alone),
        cmocka_unit_test(a_faulty_register_changes_nothing),
        cmocka_unit_test(scenarios_are_read_from_yaml),
        cmocka_unit_test(scenarios_are_read_from_either_shape_of_csv),
        cmocka_unit_test(ids_in_csv_may_have_lost_their_case_or_zeros),
        cmocka_unit_test(seven_thousand_is_not_pipe_seven),
        cmocka_unit_test(a_scenario_split_by_a_slip_in_its_name_is_pointed_out),
        cmocka_unit_test(faulty_scenarios_name_their_place_and_cause),
        cmocka_unit_test(a_value_has_its_unit_wherever_that_is_written),
        cmocka_unit_test(nothing_in_a_scenario_table_is_dropped_in_silence),
        cmocka_unit_test(a_loss_coefficient_given_as_roughness_is_pointed_out),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
