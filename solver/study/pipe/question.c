#include "solver/study/pipe/question.h"

/* Why the question has no one answer, or NULL. */
static const char *fault_of(const pn_question *asked)
{
    const pn_calculator *calc = &asked->calc;
    const bool diameter = pn_is_given(calc, PN_OPTION_DIAMETER);
    const bool loss = pn_is_given(calc, PN_OPTION_HEADLOSS);
    const bool gradient = pn_is_given(calc, PN_OPTION_GRADIENT) || loss;
    const bool flow = pn_is_given(calc, PN_OPTION_FLOW) || asked->discharge_units > 0.0 ||
                      pn_is_given(calc, PN_OPTION_AREA) ||
                      pn_is_given(calc, PN_OPTION_DISCHARGE_UNITS);
    const int known = diameter + flow + pn_is_given(calc, PN_OPTION_VELOCITY) + gradient;
    if (pn_roughnesses_given(calc) > 1)
        return "give only one of a material, C, k and n";
    if (loss && pn_is_given(calc, PN_OPTION_GRADIENT))
        return "give a gradient or a head loss, not both";
    if (loss && !pn_is_given(calc, PN_OPTION_LENGTH))
        return "a head loss needs the length over which it is lost";
    if (pn_is_given(calc, PN_OPTION_AREA) != pn_is_given(calc, PN_OPTION_RAINFALL))
        return "a drained area and a rainfall go together: give both";
    if (asked->measured && (!diameter || !gradient || known != 3 || asked->part_full))
        return "give the pipe's roughness, as a material, C, k or n";
    if (known < 2)
        return "give two of diameter, flow, velocity and gradient (or head loss with length)";
    if (known > 2 && !asked->measured && !asked->part_full)
        return "two of diameter, flow, velocity and gradient fix the rest of a full pipe: leave "
               "one out, or ask for part-full flow to find the depth";
    if (known + pn_is_given(calc, PN_OPTION_DEPTH_RATIO) > 3 || (known == 3 && !diameter))
        return "too much is given for a part-full pipe: give a diameter and two of flow, "
               "velocity and gradient, or a depth ratio and any two";
    return NULL;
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
    const pn_status status = pn_appliances_read(asked);
    const char *fault = status == PN_OK ? fault_of(asked) : NULL;
    return fault ? pn_log_fail(calc->log, PN_BAD_ARGUMENT, "%s", fault) : status;
}
