#include "cli/job/flags.h"

#include "cli/job/job.h"

#define NUMBER(which, of, least)                                                                   \
    .kind = SETS_NUMBER, .option = PN_OPTION_##which, .quantity = PN_##of, .sign = least
#define NUMBERS(which, of, least)                                                                  \
    .kind = SETS_NUMBERS, .option = PN_OPTION_##which, .quantity = PN_##of, .sign = least
#define SWITCH(which) .kind = SETS_ONE, .option = PN_OPTION_##which
#define WORD(which) .kind = SETS_WORD, .words = PN_WORDS_##which
#define WORDS(which) .kind = SETS_WORDS, .words = PN_WORDS_##which
#define CHOICE(among) .kind = TAKES_CHOICE, .choices = among

#define FLAG(id, ...) {__VA_ARGS__},
const flag flags[FLAG_COUNT] = {
#include "cli/job/flag_list.h"
};

static size_t append(char *text, size_t used, const char *between, const char *word, int length)
{
    const int added =
        snprintf(text + used, CHOICES_SIZE - used, "%s%.*s", used ? between : "", length, word);
    return used + (size_t)added < CHOICES_SIZE ? used + (size_t)added : used;
}

const char *flag_choices(flag_id id, const char *between, char text[CHOICES_SIZE])
{
    const char *list = flags[id].choices;
    size_t used = 0, length;
    *text = '\0';
    for (const char *word; (word = next_word(&list, &length));)
        used = append(text, used, between, word, (int)length);
    for (int i = 0; id == FLAG_FORMAT && renderer_at(i); i++)
        used = append(text, used, between, renderer_at(i)->name, CHOICES_SIZE);
    return text;
}
