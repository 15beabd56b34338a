/* Programs hold the header's enums as numbers. Each of these is its enum's last in release 1.0, and
 * moves if one before it is added or taken out. */
#include "core/base/memory.h"
#include "tests/support/support.h"

TEST(enums_keep_their_released_values)
{
    static const int released[][2] = {{PN_FINISHED, 8},
                                      {PN_ERROR, 2},
                                      {PN_LOG_FILE, 3},
                                      {PN_LOG_LAST_TIME, 4},
                                      {PN_RAINFALL, 17},
                                      {PN_FORMAT_INP, 2},
                                      {PN_SWAMEE_JAIN, 3},
                                      {PN_TANK, 2},
                                      {PN_PCV, 8},
                                      {PN_ACTIVE, 2},
                                      {PN_NETWORK_MAX_GRADIENT, 10},
                                      {PN_NODE_SHORTFALL, 13},
                                      {PN_LINK_EFFICIENCY, 14},
                                      {PN_CURVE_UNUSED, 8},
                                      {PN_HARDY_CROSS, 1},
                                      {PN_LINEAR_UMFPACK, 1},
                                      {PN_STEPPING_ADAPTIVE, 2},
                                      {PN_OPTION_FIT, 26},
                                      {PN_WORDS_APPLIANCES, 5},
                                      {PN_LIST, 2},
                                      {PN_CELL_TABLE, 3},
                                      {PN_STATE_TIME, 3},
                                      {PN_REPORT_LINKS, 2},
                                      {PN_SWEEP_BATCH, 2}};
    for (pn_index i = 0; i < PN_LENGTH_OF(released); i++)
        assert_int_equal(released[i][0], released[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(enums_keep_their_released_values)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
