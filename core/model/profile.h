/* A pipe as it is laid: its levels by chainage, and the speed of a wave along it. */
#ifndef PN_PROFILE_H
#define PN_PROFILE_H

#include "core/model/network.h"

typedef struct {
    pn_index node;   /* PN_NONE between the ends */
    double chainage; /* m from the first point */
    double level;    /* NAN where the pipe meets a reservoir at no stated level */
} pn_profile_point;

/* A pipe's two ends, and the surveyed points between them. A pump or valve has no points. */
typedef struct {
    pn_index link, count;
    pn_profile_point *at;
} pn_profile;

/* Starting at the node `from`, which is either end. No points if memory ran out. */
pn_profile pn_profile_of(const pn_network *net, pn_index link, pn_index from, pn_arena *arena);
/* The pipe's own, m/s, or else Korteweg's for its wall; NAN for want of a wall or a modulus. */
double pn_pipe_wave_speed(const pn_network *net, pn_index link, pn_water water);

#endif
