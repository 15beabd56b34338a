/* Shell completion, from the tables of commands and flags. */
#include "cli/commands/list.h"
#include "cli/job/job.h"

#include <string.h>

/* Inside single quotes, where zsh also gives brackets a meaning. */
static void put_quoted(const char *text)
{
    for (; *text; text++)
        if (*text == '\'')
            fputs("'\\''", stdout);
        else if (*text != '[' && *text != ']')
            putchar(*text);
}

static void put_bash_values(void)
{
    puts("    case $previous in");
    for (flag_id id = 0; id < FLAG_COUNT; id++) {
        char choices[CHOICES_SIZE];
        if (flags[id].value && flags[id].kind != TAKES_PATH)
            printf("    --%s) words='%s'; compopt +o default 2>/dev/null ;;\n", flags[id].name,
                   flag_choices(id, " ", choices));
    }
    fputs("    pressnet | */pressnet | help) words='", stdout);
    for (int i = 0; command_at(i); i++)
        printf("%s ", command_at(i)->name);
    puts("--help --version' ;;\n    completion) words='bash zsh fish' ;;\n    esac");
}

static void put_bash(void)
{
    puts("_pressnet() {\n"
         "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words=");
    put_bash_values();
    puts("    [[ $current == -* ]] && case ${COMP_WORDS[1]} in");
    for (int i = 0; command_at(i); i++) {
        printf("    %s) words='", command_at(i)->name);
        for (flag_id id = 0; id < FLAG_COUNT; id++)
            if (command_takes(command_at(i), id))
                printf(" --%s", flags[id].name);
        puts("' ;;");
    }
    puts("    esac\n    COMPREPLY=($(compgen -W \"$words\" -- \"$current\"))\n}\n"
         "complete -o default -F _pressnet pressnet");
}

static void put_zsh_flag(flag_id id, const char *dashes, const char *name)
{
    char choices[CHOICES_SIZE];
    printf(" \\\n        '*%s%s[", dashes, name);
    put_quoted(flags[id].help);
    putchar(']');
    if (flags[id].kind == TAKES_PATH)
        fputs(":file:_files", stdout);
    else if (*flag_choices(id, " ", choices))
        printf(":%s:(%s)", flags[id].name, choices);
    else if (flags[id].value)
        printf(":%s: ", flags[id].name);
    putchar('\'');
}

static void put_zsh(void)
{
    puts("#compdef pressnet\nif (( CURRENT == 2 )); then\n    local -a pressnet_commands=(");
    for (int i = 0; command_at(i); i++) {
        printf("        '%s:", command_at(i)->name);
        put_quoted(command_at(i)->summary);
        puts("'");
    }
    puts("    )\n    _describe command pressnet_commands\n    return\nfi\n"
         "shift words\n(( CURRENT-- ))\ncase $words[1] in");
    for (int i = 0; command_at(i); i++) {
        printf("%s)\n    _arguments '*:file:_files'", command_at(i)->name);
        for (flag_id id = 0; id < FLAG_COUNT; id++) {
            if (!command_takes(command_at(i), id))
                continue;
            put_zsh_flag(id, "--", flags[id].name);
            if (flags[id].alias && !flags[id].alias[1])
                put_zsh_flag(id, "-", flags[id].alias);
        }
        puts(" ;;");
    }
    puts("esac");
}

static void put_fish_flag(const command *which, flag_id id)
{
    const flag *of = &flags[id];
    char choices[CHOICES_SIZE];
    printf("complete -c pressnet -n '__fish_seen_subcommand_from %s' -l %s", which->name, of->name);
    if (of->alias && !of->alias[1])
        printf(" -s %s", of->alias);
    if (of->value)
        fputs(of->kind == TAKES_PATH ? " -r" : " -x", stdout);
    if (*flag_choices(id, " ", choices))
        printf(" -a '%s'", choices);
    fputs(" -d '", stdout);
    put_quoted(of->help);
    puts("'");
}

static void put_fish(void)
{
    for (int i = 0; command_at(i); i++) {
        printf("complete -c pressnet -n __fish_use_subcommand -f -a %s -d '", command_at(i)->name);
        put_quoted(command_at(i)->summary);
        puts("'");
        for (flag_id id = 0; id < FLAG_COUNT; id++)
            if (command_takes(command_at(i), id))
                put_fish_flag(command_at(i), id);
    }
}

static pn_status run(job *task)
{
    const char *shell = task->args.operands[0];
    if (strcmp(shell, "bash") == 0)
        put_bash();
    else if (strcmp(shell, "zsh") == 0)
        put_zsh();
    else if (strcmp(shell, "fish") == 0)
        put_fish();
    else
        return BAD_USAGE("there is no completion for '%s'; use bash, zsh or fish", shell);
    return PN_OK;
}

const command completion_command = {
    .name = "completion",
    .operands = "SHELL",
    .summary = "Tab completion for bash, zsh or fish",
    .description = "Write a script with which bash, zsh or fish completes commands and flags.",
    .examples = {{"bash > pressnet.bash", "Source this file from .bashrc"},
                 {"zsh > _pressnet", "Put this file in a folder of $fpath"},
                 {"fish > pressnet.fish", "Put this file in ~/.config/fish/completions"}},
    .needs = NEEDS_NOTHING,
    .run = run};
