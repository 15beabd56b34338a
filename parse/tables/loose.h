/* Ids and names as a spreadsheet, or the person at it, may have changed them. */
#ifndef PN_LOOSE_H
#define PN_LOOSE_H

#include "parse/text/builder.h"

/* Starts as {0} but for `of_links`, and fills when first needed. Free its `forms`. */
typedef struct {
    bool of_links; /* or else of nodes */
    pn_names forms;
    pn_index *owners;
} pn_loose_ids;

/* The element with this id; or, with a note, the only one that has it in another case or as the
 * number that it looks like; or PN_NONE. */
pn_index pn_loose_find(pn_loose_ids *ids, const pn_builder *build, pn_slice id, pn_place place);
/* The same, with no note. */
pn_index pn_loose_match(pn_loose_ids *ids, const pn_builder *build, pn_slice id);

/* What names that look alike share: no case, Latin accents, full-width forms, spaces or final stop.
 * Empty for a name that is too long. */
pn_word pn_bare_name(pn_slice name);

#endif
