/* The man page, from the same words as --help. */
#include "cli/commands/help.h"
#include "cli/job/job.h"

static void put_escaped(const char *text)
{
    for (; *text; text++)
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\\')
            fputs("\\e", stdout);
        else if (*text == '\'')
            fputs("\\(aq", stdout);
        else
            putchar(*text);
}

static void put_line(const char *request, const char *text)
{
    printf("%s\n\\&", request);
    put_escaped(text);
    putchar('\n');
}

static void put_item(const char *label, const char *text)
{
    fputs(".TP\n\\fB", stdout);
    put_escaped(label);
    put_line("\\fR", text);
}

static void put_command(const command *which)
{
    printf(".SS \"%s %s\"", which->name, which->operands ? which->operands : "");
    put_line("", which->description);
    for (flag_id id = 0; id < FLAG_COUNT; id++) {
        const flag_help help = help_for_flag(which, id);
        if (flags_include(which->flags, id))
            put_item(help.label, help.text);
    }
    puts(".PP\nExamples:");
    for (int i = 0; i < MOST_EXAMPLES && which->examples[i].arguments; i++) {
        char line[256];
        snprintf(line, sizeof line, "pressnet %s %s", which->name, which->examples[i].arguments);
        put_item(line, which->examples[i].purpose);
    }
}

static pn_status run(job *task)
{
    (void)task;
    printf(".TH PRESSNET 1 \"\" \"pressnet %s\" \"User Commands\"\n.nh\n.ad l\n", pn_version());
    printf(".SH NAME\npressnet \\- %s\n", help_tagline);
    puts(".SH SYNOPSIS\n.B pressnet\n.I COMMAND\n.RI [ FILE ...]\n.RI [ FLAGS ]");
    put_line(".SH DESCRIPTION",
             "pressnet solves networks of pipes, pumps, valves and tanks. Results go to standard "
             "output, and all else to standard error. JSON is always in SI; other reports use "
             "the network's units. Every command takes --help, and --version shows the version.");
    put_line(".PP", help_on_files);
    put_line(".PP", help_on_units);
    put_line(".PP", help_on_lists);
    puts(".SH COMMANDS");
    for (int i = 0; command_at(i); i++)
        put_command(command_at(i));
    puts(".SH \"EXIT STATUS\"");
    for (int i = 0; i < LENGTH_OF(help_on_exits); i++)
        put_item(help_on_exits[i].code, help_on_exits[i].meaning);
    puts(".SH ENVIRONMENT");
    put_item("TMPDIR", "Where simulate keeps its events until the steps are written");
    return PN_OK;
}

const command manual_command = {
    .name = "manual",
    .summary = "The man page",
    .description = "Write the man page, as roff.",
    .examples = {{"> pressnet.1", "Save it; man -l pressnet.1 then shows it"}},
    .needs = NEEDS_NOTHING,
    .run = run};
