/* Whatever names an element follows it, or keeps it from being removed. */
#include "tests/parse/editing.h"

/* What stands first in its list moves everything else when it goes. */
TEST(removing_renumbers_all_that_is_left)
{
    const char *whole = file_text(samples[0]);
    const char *text = edited(whole, "\nnodes:\n", "\nnodes:\n  X: {demand: 1, pattern: first}\n");
    text = edited(text, "\npatterns:\n", "\npatterns:\n  first: [2]\n");
    read_or_fail(edited(text, "\npipes:\n",
                        "\npipes:\n  Y: {from: X, to: A, length: 1, diameter: 9, c: 99}\n"));
    OK(pn_link_remove(net, 0, NULL));
    OK(pn_node_remove(net, 0, NULL));
    assert_int_equal(net->renumbered, net->revision);
    OK(pn_pattern_remove(net, 0, NULL));
    assert_int_equal(NODE("X"), PN_NONE);
    assert_int_equal(NODE("F"), 8);
    assert_int_equal(LINK("main"), 0);
    assert_same_as(whole);
}

TEST(a_named_curve_outlives_its_pump)
{
    read_or_fail(SMALL_INP "[CURVES]\nspare 10 30\n[PUMPS]\nU R A HEAD spare\n");
    OK(pn_link_remove(net, LINK("U"), NULL));
    assert_same_as(SMALL_INP "[CURVES]\nspare 10 30\n");
}

TEST(removing_renumbers_scenarios)
{
    static const char *const files[] = {
        "results: {pressure: T, flow: V}\n"
        "scenarios: {s: {year: 2030, nodes: {T: {level: 2}}, links: {V: {setting: 3}, U: closed}}}",
        "name,year,T.level,V.setting,U.status,T.pressure,V.flow\ns,2030,2,3,closed,,\n"};
    for (pn_index i = 0; i < PN_LENGTH_OF(files); i++) {
        OK(load_scenarios(files[i]));
        OK(pn_link_remove(net, LINK("P1"), NULL));
        OK(pn_link_remove(net, LINK("007"), NULL));
        const pn_change *changes = changes_of(0, "s", 4);
        assert_int_equal(changes[0].element, PN_NONE);
        assert_int_equal(changes[1].element, NODE("T"));
        assert_int_equal(changes[2].element, LINK("V"));
        assert_int_equal(changes[3].element, LINK("U"));
        assert_int_equal(net->probes.at[0].element, NODE("T"));
        assert_int_equal(net->probes.at[1].element, LINK("V"));
        REFUSED(pn_node_remove(net, NODE("T"), messages));
        assert_said("node T is named by scenario s (one of 2 uses)");
    }
}

TEST(what_is_still_named_is_refused)
{
    read_or_fail(file_text(samples[0]));
    REFUSED(pn_node_remove(net, NODE("crest"), messages));
    assert_said("node crest is named by pipe main (one of 2 uses)");
    REFUSED(pn_link_remove(net, LINK("v1"), messages));
    assert_said("link v1 is named by the control at index 2");
    REFUSED(pn_link_remove(net, LINK("p3"), messages));
    assert_said("link p3 is named by rule idle;");
    REFUSED(pn_link_remove(net, LINK("v3"), messages));
    assert_said("link v3 is named by loop I;");
    REFUSED(pn_pattern_remove(net, 1, messages));
    assert_said("pattern tariff is named by the network's price of energy (one of 2 uses)");
    REFUSED(pn_node_remove(net, 9, NULL));
    REFUSED(pn_link_remove(net, PN_NONE, NULL));
    REFUSED(pn_pattern_remove(net, 3, NULL));
    REFUSED(pn_node_rename(net, 9, "Z", NULL));
    REFUSED(pn_node_rename(net, 0, "", NULL));
    REFUSED(pn_link_rename(net, 0, "p2", messages));
    assert_said("the id 'p2' is already used");
    OK(pn_link_rename(net, 0, "main", NULL));
    assert_same_as(file_text(samples[0]));
    read_or_fail(NETWORK "stations: {works: {pumps: U}}");
    REFUSED(pn_link_remove(net, LINK("U"), messages));
    assert_said("named by station works;");
}

TEST(all_that_names_an_element_follows_its_new_id)
{
    read_or_fail(file_text(samples[0]));
    OK(pn_node_rename(net, NODE("tower"), "water-tower", NULL));
    OK(pn_link_rename(net, LINK("assist"), "second", NULL));
    assert_int_equal(NODE("tower"), PN_NONE);
    assert_int_equal(NODE("water-tower"), 1);
    assert_same_as(
        edited(edited(file_text(samples[0]), "tower", "water-tower"), "assist", "second"));
}

/* A node and a link that are both called 1, as are a value, a tag and a label. */
#define KEPT(node, link)                                                                           \
    SMALL_INP link                                                                                 \
        " R " node " 9 99 99\n[JUNCTIONS]\n" node " 0\n[QUALITY]\nA 1\n" node " 1\n"               \
        "[SOURCES]\n" node " MASS 1\n[MIXING]\n" node " FIFO\n"                                    \
        "[REACTIONS]\nORDER BULK 1\nBULK " link " 1\nWall " link " 1\nTANK " node " 1\n"           \
        "[TAGS]\nNODE A 1\nNODE " node " 1\nLINK " link " 1\n[LABELS]\n1 1 \"1\" " node "\n"       \
        "[REPORT]\nNODES " node " A " node "\nLINKS " link "\nPAGE 1\n"

TEST(kept_lines_follow_a_new_id)
{
    read_or_fail(KEPT("1", "1") "[OPTIONS]\nQuality Trace 1\n");
    OK(pn_node_rename(net, NODE("1"), "Mill Lane", NULL));
    OK(pn_link_rename(net, LINK("1"), "L", NULL));
    assert_same_as(KEPT("\"Mill Lane\"", "L") "[OPTIONS]\nQuality Trace \"Mill Lane\"\n");
    OK(pn_node_rename(net, NODE("Mill Lane"), "N", NULL));
    assert_same_as(KEPT("N", "L") "[OPTIONS]\nQuality Trace N\n");
}

TEST(kept_lines_go_with_their_element_and_say_so)
{
    read_or_fail(KEPT("1", "1"));
    OK(pn_link_remove(net, LINK("1"), messages));
    OK(pn_node_remove(net, NODE("1"), messages));
    assert_int_equal(count_of(said(), "line-removed"), 11);
    assert_said("node 1: the line '1 MASS 1' of [sources] goes with it");
    assert_same_as(SMALL_INP "[QUALITY]\nA 1\n[REACTIONS]\nORDER BULK 1\n[TAGS]\nNODE A 1\n"
                             "[LABELS]\n1 1 \"1\"\n[REPORT]\nNODES A\nPAGE 1\n");
}

TEST(kept_lines_never_change_their_meaning)
{
    static const char text[] =
        SMALL_INP "[JUNCTIONS]\n5 0\n[QUALITY]\n1 9 0.5\ngone 2\n[TAGS]\n"
                  "NODE 5 x\n[REPORT]\nNODES A\n[OPTIONS]\nQUALITY TRACE 5\n";
    read_or_fail(text);
    REFUSED(pn_node_remove(net, NODE("5"), messages));
    assert_said("'QUALITY TRACE 5' of [options] traces water from it");
    assert_lacks(said(), "line-removed");
    REFUSED(pn_node_rename(net, NODE("5"), "10", messages));
    assert_said("is for a range of ids");
    REFUSED(pn_node_rename(net, NODE("A"), "gone", messages));
    assert_said("has the new id already");
    REFUSED(pn_node_rename(net, NODE("A"), "All", NULL));
    REFUSED(pn_node_rename(net, NODE("A"), "6\" main", NULL));
    OK(pn_node_rename(net, NODE("5"), "7", NULL));
    OK(pn_node_rename(net, NODE("7"), "5", NULL));
    assert_same_as(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(removing_renumbers_all_that_is_left),
        cmocka_unit_test(a_named_curve_outlives_its_pump),
        cmocka_unit_test(removing_renumbers_scenarios),
        cmocka_unit_test(what_is_still_named_is_refused),
        cmocka_unit_test(all_that_names_an_element_follows_its_new_id),
        cmocka_unit_test(kept_lines_follow_a_new_id),
        cmocka_unit_test(kept_lines_go_with_their_element_and_say_so),
        cmocka_unit_test(kept_lines_never_change_their_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, forget_all);
}
