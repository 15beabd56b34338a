/* Materials as utilities write them. */
#include "core/base/memory.h"
#include "core/model/network.h"
#include "tests/support/support.h"

#include <string.h>

static void assert_each_means(const char *codes, const char *material)
{
    for (const char *at = codes; *at; at += *at == '|') {
        char code[80];
        const int length = (int)strcspn(at, "|");
        snprintf(code, sizeof code, "%.*s", length, at);
        const char *found = pn_material_name(NULL, pn_material_find(NULL, code));
        if (strcmp(found ? found : "", material) != 0)
            fail_msg("'%s' is taken for '%s'", code, found ? found : "");
        at += length;
    }
}

TEST(codes_and_descriptions_are_known)
{
    static const char *const spellings[][2] = {
        {"coated-cast-iron",
         "CIP|CAS|CastIronPipe|C.I.P.|C/I|Cast Iron Pipe|CASTIRON|Pit cast iron|GG|"
         "Fonte grise|CI - Cast Iron|6\" CI|CI Class B"},
        {"uncoated-cast-iron", "CI unlined|Cast Iron (Unlined)|UCI"},
        {"coated-spun-iron", "Spun Iron Pipe|spun cast iron|Spun CI|S.I."},
        {"spun-cement-or-bitumen-lined", "CML&C|CI CL|Cast Iron Cement Lined|CLCI|Lined cast "
                                         "iron|Mild Steel Cement Lined|CML&C steel"},
        {"ductile-iron", "Ductile Iron Pipe|D.I.P.|DIP CL52|DI Class 350|DICL K9|CLDIP|GGG|GGG-ZM|"
                         "ductile cast iron|Fonte ductile|Fundici\303\263n d\303\272ctil|DUC"},
        {"galvanised-iron", "GS|GIP|GALV|Galv. Steel|GWI|GSP|Galvanized Pipe|Stahl verzinkt"},
        {"uncoated-steel", "STL|Steel Pipe|Stahl|Acier|Carbon steel"},
        {"uncoated-asbestos-cement", "ACP|A/C|Transite|Asbestos Cement Pipe|AC Class C|AZ|ASB"},
        {"pvc", "C900|C-900 PVC|PVC C905 DR18|PVC-U PN16|uPVC Class E|Poly Vinyl Chloride|MOPVC|"
                "PVC SCH 40|PVC CL200|C-900|AWWA C909"},
        {"polyethylene", "PE100 SDR11|PE 80|HDPE DR 17|PE-HD|PEHD|PEAD|PE100-RC|Poly|LDPE|"
                         "High Density Polyethylene|Poly\303\251thyl\303\250ne"},
        {"grp", "GFK|Glass Reinforced Plastic|Fiberglass pipe"},
        {"copper", "COP|Copper Type K|Kupfer"},
        {"precast-concrete-o-ring", "CONC|Concrete Pipe|Pre-cast concrete|Beton"},
        {"prestressed-concrete", "Prestressed Concrete Cylinder Pipe|Pre-stressed concrete|C301"},
        {"clayware", "VCP"},
        {"smooth-pipe", "PB|Polybutylene|ABS|Plastic Pipe"}};
    for (pn_index i = 0; i < PN_LENGTH_OF(spellings); i++)
        assert_each_means(spellings[i][1], spellings[i][0]);
}

TEST(what_could_be_two_things_is_unknown)
{
    assert_each_means("SP|FG|Iron|Fonte|CIPP|CI/DI|PVC/CI|AC or PVC|DI unlined|CI epoxy lined|"
                      "PE lined CI|CI CL 150|CI-L|Stainless steel|Cast steel|not PVC|Other|12|Pipe|"
                      "concrete-class-5|Corrugated steel|CI?|Cement",
                      "");
}

TEST(a_hint_is_never_another_material)
{
    static const char *const names[] = {"GIPP",
                                        "DIPS",
                                        "CIPP",
                                        "SP",
                                        "PCV",
                                        "class",
                                        "ACM",
                                        "concrete-class-5",
                                        "uncoated-spun-irn",
                                        "polyurethane"};
    for (pn_index i = 0; i < PN_LENGTH_OF(names); i++)
        assert_null(pn_material_nearest(NULL, names[i]));
    assert_string_equal(pn_material_nearest(NULL, "cast irn"), "cast-iron");
    assert_string_equal(pn_material_nearest(NULL, "polyethlyene"), "polyethylene");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codes_and_descriptions_are_known),
        cmocka_unit_test(what_could_be_two_things_is_unknown),
        cmocka_unit_test(a_hint_is_never_another_material),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
