/* The words of controls and rules in YAML, for reading and for writing. */
#ifndef PN_YAML_SENTENCES_H
#define PN_YAML_SENTENCES_H

#include "core/model/network.h"

/* By pn_link_status, pn_subject and pn_relation. */
extern const char *const pn_action_verbs[3], *const pn_subject_words[12];
extern const char *const pn_relation_words[6];

#endif
