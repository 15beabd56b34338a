#include "solver/study/pipe/question.h"

static pn_status check_pairs(const pn_calculator *calc)
{
    const char *fault = NULL;
    if (pn_roughnesses_given(calc) > 1)
        fault = "give only one of a material, C, k and n";
    else if (pn_is_given(calc, PN_OPTION_HEADLOSS) && pn_is_given(calc, PN_OPTION_GRADIENT))
        fault = "give a gradient or a head loss, not both";
    else if (pn_is_given(calc, PN_OPTION_HEADLOSS) && !pn_is_given(calc, PN_OPTION_LENGTH))
        fault = "a head loss needs the length over which it is lost";
    else if (pn_is_given(calc, PN_OPTION_AREA) != pn_is_given(calc, PN_OPTION_RAINFALL))
        fault = "a drained area and a rainfall go together: give both";
    return fault ? pn_log_fail(calc->log, PN_BAD_ARGUMENT, "%s", fault) : PN_OK;
}

static pn_status check_knowns(const pn_question *asked)
{
    const pn_calculator *calc = &asked->calc;
    const bool diameter = pn_is_given(calc, PN_OPTION_DIAMETER);
    const bool depth = pn_is_given(calc, PN_OPTION_DEPTH_RATIO);
    const bool velocity = pn_is_given(calc, PN_OPTION_VELOCITY);
    const bool flow = pn_is_given(calc, PN_OPTION_FLOW) || asked->discharge_units > 0.0 ||
                      pn_is_given(calc, PN_OPTION_AREA) ||
                      pn_is_given(calc, PN_OPTION_DISCHARGE_UNITS);
    const bool gradient =
        pn_is_given(calc, PN_OPTION_GRADIENT) || pn_is_given(calc, PN_OPTION_HEADLOSS);
    const int known = diameter + flow + velocity + gradient;
    const char *fault = NULL;
    if (asked->measured && (!diameter || !gradient || known != 3 || asked->part_full))
        fault = "give the pipe's roughness, as a material, C, k or n";
    else if (known < 2)
        fault = "give two of diameter, flow, velocity and gradient (or head loss with length)";
    else if (known > 2 && !asked->measured && !asked->part_full)
        fault = "two of diameter, flow, velocity and gradient fix the rest of a full pipe: leave "
                "one out, or ask for part-full flow to find the depth";
    else if (known + depth > 3 || (known == 3 && !diameter))
        fault = "too much is given for a part-full pipe: give a diameter and two of flow, "
                "velocity and gradient, or a depth ratio and any two";
    return fault ? pn_log_fail(calc->log, PN_BAD_ARGUMENT, "%s", fault) : PN_OK;
}

pn_status pn_question_read(pn_question *asked)
{
    const pn_calculator *calc = &asked->calc;
    const pn_options *options = calc->options;
    asked->measured = !pn_roughnesses_given(calc);
    asked->part_full = pn_options_number(options, PN_OPTION_PART_FULL, 0.0) != 0.0 ||
                       pn_is_given(calc, PN_OPTION_DEPTH_RATIO);
    const bool drain = asked->part_full && calc->pipe.detail->material != PN_NONE;
    asked->law = options->has_law ? options->law
                 : drain          ? PN_DARCY_WEISBACH
                                  : pn_calculator_law(calc);
    pn_status status = pn_appliances_read(asked);
    if (status == PN_OK)
        status = check_pairs(calc);
    return status == PN_OK ? check_knowns(asked) : status;
}
