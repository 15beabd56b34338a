#include "cli/commands/help.h"

#include "cli/job/job.h"

#include <string.h>

enum { PAGE_WIDTH = 80, FLAG_WIDTH = 26, COMMAND_WIDTH = 23 };

const char help_tagline[] = "flows and pressures in pressurised water networks";
const char help_on_files[] = "NET is a YAML or EPANET INP file, or - for standard input.";
const char help_on_units[] =
    "A quantity may carry its unit: 200mm, \"6 in\", 2.8Ml/d, 20psi. A bare "
    "number is in the network's units, or else in l/s, m and mm.";
const char help_on_lists[] =
    "A flag shown with ,... takes a list (100,150,200mm) or a range: FROM:TO:STEP, or FROM..TO "
    "in ten steps (years: one by one).";
const exit_help help_on_exits[7] = {{"0", "Solved; there may be warnings"},
                                    {"1", "Bad input, or a failed read or write"},
                                    {"2", "Bad usage"},
                                    {"3", "Solved, but some fixed demand cannot be delivered"},
                                    {"4", "Not converged, or a run's volumes do not balance"},
                                    {"5", "A design check failed under --strict"},
                                    {"130", "Stopped by Ctrl-C"}};

/* The cursor stands at column `at`. */
static void wrap(FILE *out, const char *text, int at, int indent)
{
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " ");
        if (first ? at > 0 && at >= indent - 1 : at + 1 + length > PAGE_WIDTH) {
            fputc('\n', out);
            at = 0;
        }
        at += fprintf(out, "%*s%.*s", at < indent || !at ? indent - at : 1, "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', out);
}

static void paragraph(FILE *out, const char *text)
{
    fputc('\n', out);
    wrap(out, text, 0, 0);
}

flag_help help_for_flag(const command *which, flag_id id)
{
    const flag *of = &flags[id];
    flag_help help;
    char choices[CHOICES_SIZE], letter[8] = "";
    if (of->alias && !of->alias[1])
        snprintf(letter, sizeof letter, "-%c, ", *of->alias);
    snprintf(help.label, sizeof help.label, "%s--%s%s%s%s", letter, of->name, of->value ? " " : "",
             of->value ? of->value : "", command_takes_list(which, id) ? ",..." : "");
    flag_choices(id, ", ", choices);
    snprintf(help.text, sizeof help.text, "%s%s%s%s", of->help, *choices ? " (" : "", choices,
             *choices ? ")" : "");
    return help;
}

static void put_example(FILE *out, const command *which, const example *shown)
{
    fprintf(out, "  pressnet %s %s\n", which->name, shown->arguments);
    wrap(out, shown->purpose, 0, 6);
}

void help_with(const command *which)
{
    printf("Usage: pressnet %s%s%s%s\n", which->name, which->operands ? " " : "",
           which->operands ? which->operands : "", which->flags ? " [FLAGS]" : "");
    paragraph(stdout, which->description);
    if (has_word(which->operands, "NET"))
        wrap(stdout, help_on_files, 0, 0);
    fputs("\nExamples:\n", stdout);
    for (int i = 0; i < MOST_EXAMPLES && which->examples[i].arguments; i++)
        put_example(stdout, which, &which->examples[i]);
    fputs("\nFlags:\n", stdout);
    bool units = false, lists = false;
    for (flag_id id = 0; id < FLAG_COUNT; id++) {
        if (!command_takes(which, id))
            continue;
        const flag_help help = help_for_flag(which, id);
        wrap(stdout, help.text, printf("  %s", help.label), FLAG_WIDTH);
        units |= flags[id].quantity > PN_FRACTION;
        lists |= command_takes_list(which, id);
    }
    if (units)
        paragraph(stdout, help_on_units);
    if (lists)
        paragraph(stdout, help_on_lists);
}

void help_overview(FILE *out)
{
    fprintf(out, "pressnet: %s\n\nUsage: pressnet COMMAND [FILE...] [FLAGS]\n\nCommands:\n",
            help_tagline);
    for (int i = 0; command_at(i); i++) {
        const command *each = command_at(i);
        const int at = fprintf(out, "  %s %s", each->name, each->operands ? each->operands : "");
        wrap(out, each->summary, at, COMMAND_WIDTH);
    }
    paragraph(out, help_on_files);
    fputs("\nExamples:\n", out);
    for (int i = 0; i < 3; i++)
        put_example(out, command_at(i), &command_at(i)->examples[0]);
    fputs("\nExit codes:\n", out);
    for (int i = 0; i < LENGTH_OF(help_on_exits); i++)
        fprintf(out, "  %-5s%s\n", help_on_exits[i].code, help_on_exits[i].meaning);
    paragraph(out, "'pressnet COMMAND --help' shows a command's flags and more examples, and "
                   "'pressnet --version' the version.");
}

static pn_status run(job *task)
{
    const char *name = task->args.operands[0];
    const command *which = name ? command_find(name) : NULL;
    if (which)
        help_with(which);
    else if (!name)
        help_overview(stdout);
    return name && !which ? PN_BAD_ARGUMENT : PN_OK;
}

const command help_command = {
    .name = "help",
    .operands = "[COMMAND]",
    .summary = "A command's flags, with examples",
    .description = "List the commands, or show the flags and examples of one.",
    .examples = {{"solve", "The same as pressnet solve --help"}},
    .needs = NEEDS_NOTHING,
    .run = run,
};
