/* The check of pumping stations and their mains. docs/pump-checks.md gives the method.
 * All memory is the study's arena, so `arena.failed` stands for every allocation. */
#ifndef PN_PUMPS_H
#define PN_PUMPS_H

#include "core/base/graph.h"
#include "core/base/table.h"
#include "solver/steady/steady.h"

/* A flow, m3/s, that counts as none. */
#define PN_NO_FLOW 1e-7
/* A pressure this little, m, below atmospheric counts as atmospheric. */
#define PN_NO_SUCTION 1e-3

/* ---- The layout ---- */

enum { PN_MANY = -2 };

/* A zone is junctions that open pipes and valves join. A reservoir or tank is a zone alone. */
typedef struct {
    pn_graph links;
    pn_index *zone;   /* by node: one node that stands for all of its zone */
    pn_index *region; /* likewise, but joined through reservoirs, tanks and closed links */
    pn_index *source; /* by zone: its one reservoir or tank, PN_NONE or PN_MANY */
    bool *draws;      /* by zone: it has a demand or an emitter */
} pn_zones;

/* A line of links without a branch that has one pump, or several in series. It runs as one. */
typedef struct {
    pn_index *links, *pumps; /* in the order of flow */
    pn_index link_count, pump_count;
    pn_index start, end; /* nodes */
    pn_index declared;   /* the file's station, or PN_NONE */
    pn_index kind;       /* the first of its station's trains that can stand in for it */
    pn_index kind_place; /* of that one among the station's kinds */
    pn_index stage;      /* how many of them are in series before it */
} pn_train;

typedef struct {
    bool *runs;        /* by train */
    pn_index *of_kind; /* how many run, by place among the station's kinds */
    pn_index length, trains, pumps;
    bool on_duty; /* it needs no standby pump */
} pn_combination;

/* One corner of the design envelope. A level of NAN is the network's own. */
typedef enum { PN_OTHERS_AS_GIVEN, PN_OTHERS_ON, PN_OTHERS_OFF } pn_others;
typedef struct {
    const char *name;
    double well, delivery;
    bool new_pipes;
    pn_others others;
} pn_corner;

/* A link downstream of the pumps, turned the way that their water goes. */
typedef enum { PN_SIDE_LINK, PN_PIPEWORK, PN_MAIN } pn_role;
typedef struct {
    pn_index link, from, to;
    pn_role role;
    bool leads;                 /* it is the first pump of a train of the first stage */
    double chainage;            /* of `from` */
    pn_index first_spot, spots; /* a pipe's */
} pn_step;

/* A point of a pipe whose level is known. The last five are grade lines over the cases. */
typedef struct {
    pn_index node; /* PN_NONE for a point of the profile */
    double along;  /* from the step's start */
    double level;  /* NAN where the pipe meets a reservoir at no stated level */
    double grade, shut_off;
    double lowest, highest, at_duty, at_rest, at_shut_off;
} pn_spot;

/* ---- Results ---- */

typedef enum {
    PN_TEST_DEAD_HEAD,
    PN_TEST_RUN_OUT,
    PN_TEST_MIN_BEST_FLOW,
    PN_TEST_MAX_BEST_FLOW,
    PN_TEST_NPSH,
    PN_TEST_MOTOR,
    PN_TEST_MIN_VELOCITY,
    PN_TEST_MAX_VELOCITY,
    PN_TEST_HIGH_POINT,
    PN_TEST_RATING,
    PN_TEST_SHUT_OFF,
    PN_TEST_SURGE,
    PN_CASE_TESTS,
    PN_TEST_FIRM_CAPACITY = PN_CASE_TESTS, /* these are of the station as a whole */
    PN_TEST_STARTS,
    PN_TEST_RETENTION,
    PN_TESTS
} pn_test;

typedef struct pn_case pn_case;
typedef struct pn_site pn_site;
typedef struct pn_pump_study pn_pump_study;

/* The worst value that a check has met, and the first thing that it lacked. */
typedef struct {
    double value, limit, excess; /* an excess above 0 fails; -INFINITY if nothing was met */
    pn_index link;
    double chainage;
    const pn_case *in;
    const char *needs; /* the key that would enable it */
    pn_index lacking;  /* the link that needs it; PN_NONE for the station */
} pn_verdict;

typedef struct {
    pn_index link;
    double speed, flow, head, efficiency, power;
    double npsh_available, npsh_required, best_share;
    double gain; /* what the station would lose without it */
} pn_duty;

struct pn_case {
    const pn_combination *running;
    const pn_corner *corner;
    double speed; /* asked for, or NAN for each pump's own */
    bool solved;
    double flow, head, gain, power, velocity, main_loss, well, delivery;
    pn_duty *duties; /* one for each running pump */
    pn_verdict verdicts[PN_CASE_TESTS];
};

/* A station as it is studied, whether declared or found. */
struct pn_site {
    pn_pump_study *study; /* of its district, by whose network its nodes and links are numbered */
    pn_site *next;        /* in that district */
    pn_station given;     /* with its limits, duty, well and delivery filled in */
    bool declared;
    pn_train *trains;
    pn_index train_count, stages;
    pn_combination *combinations; /* fewest trains first */
    pn_index combination_count;
    bool capped;
    pn_index *kinds, kind_count; /* the first train of each kind */
    const pn_combination *full;  /* the first of the largest on duty */

    const double *speeds;
    pn_index speed_count, top_speed;
    pn_corner *corners; /* the first is the network as given */
    pn_index corner_count;
    pn_step *steps; /* the long section's come first */
    pn_index step_count, route_count;
    pn_spot *spots;
    bool surveyed; /* something is known of the main's levels between its ends */

    pn_case *cases; /* by combination, then speed, then corner */
    bool unsolved;  /* some case on duty has no answer */
    pn_verdict verdicts[PN_TESTS];
    double duty_flow;                /* of the case that `at_duty` is drawn for */
    double surge_rise, surge_trough; /* the greatest rise, and the least pressure after a fall */
};

/* Of the whole network, or of one district. Only the whole has `sites` and `districts`. */
struct pn_pump_study {
    const pn_network *net;
    pn_state *state;
    pn_log *log;
    pn_water water;
    pn_arena arena;
    pn_zones zones;
    pn_site *sites;
    pn_index site_count;
    pn_pump_study *districts;
    pn_index district_count;
    pn_site *first_site;
    bool ages, rated; /* some pipe of the whole network has aged, or has a rating */

    /* The network as given, to go back to before each case. */
    pn_snapshot *as_given, *as_new;          /* the second with its pipes as they were laid */
    const pn_link_inputs *links, *new_links; /* of those two */
    const pn_source *sources;
    pn_pump_curve *curves; /* by place in the state's list of pumps */
    pn_index *curve_of;    /* by link */

    double *at_rest, *shut_off;       /* heads by node, in the present corner and case */
    uint32_t **node_said, *link_said; /* a bit for each kind of finding already given; districts
                                         share those of a reservoir or tank */
    pn_status outcome;
};

static inline pn_index pn_far_end(const pn_link *link, pn_index node)
{
    return link->from == node ? link->to : link->from;
}

static inline bool pn_is_source(const pn_network *net, pn_index node)
{
    return net->nodes.at[node].type != PN_JUNCTION;
}

static inline const pn_pump_curve *pn_curve_of_pump(const pn_pump_study *study, pn_index link)
{
    return &study->curves[study->curve_of[link]];
}

/* Pumps and valves have no spots. */
static inline bool pn_step_is_main_pipe(const pn_step *step)
{
    return step->role == PN_MAIN && step->spots;
}

/* Under this grade line; NAN where the level is unknown. */
static inline double pn_spot_pressure(const pn_spot *spot, double grade)
{
    return fabs(grade - spot->level) <= PN_NO_SUCTION ? 0.0 : grade - spot->level;
}

static inline pn_index pn_case_count(const pn_site *site)
{
    return site->combination_count * site->speed_count * site->corner_count;
}

static inline pn_case *pn_case_at(const pn_site *site, pn_index combination, pn_index speed,
                                  pn_index corner)
{
    return &site->cases[((size_t)combination * (size_t)site->speed_count + (size_t)speed) *
                            (size_t)site->corner_count +
                        (size_t)corner];
}

/* Unless it says otherwise, a function that returns bool gives false if memory ran out. */

/* ---- trains.c ---- */

/* Lists the links at each node, and takes room for the rest of the graph. */
bool pn_zones_create(pn_pump_study *study);
/* Fills in the graph, and gives every train of the network. NULL if memory ran out. */
pn_train *pn_trains_find(pn_pump_study *study, pn_index *count);
/* Whether one can stand in for the other in every case and check. */
bool pn_trains_alike(const pn_pump_study *study, const pn_train *a, const pn_train *b,
                     bool own_speeds);
/* Whether `b` draws what `a` delivers. */
bool pn_train_feeds(const pn_pump_study *study, const pn_train *a, const pn_train *b);

/* ---- stations.c, combinations.c and districts.c ---- */

bool pn_sites_find(pn_pump_study *study);
bool pn_site_combine(pn_pump_study *study, pn_site *site);
/* The place of a combination with one train of this kind fewer: PN_NONE if what is left cannot
 * deliver, PN_MANY if the cap left it out. `runs` is room to work in. */
pn_index pn_combination_without(const pn_pump_study *study, const pn_site *site,
                                const pn_combination *from, pn_index kind, bool *runs);

/* Moves each station to a study of its own district, unless the network as given is in trouble. */
bool pn_study_divide(pn_pump_study *whole);

/* ---- case_changes.c: putting the state into a case ---- */

bool pn_rig_create(pn_pump_study *study);
/* A pump's speed in the network as given, or the one it would start at. */
double pn_own_speed(const pn_pump_study *study, pn_index pump);
/* `runs` is by train; NULL stops them all. */
void pn_rig_set(pn_pump_study *study, const pn_site *site, const bool *runs, double speed,
                const pn_corner *corner);
/* Starts the solve of a pump that has just been started from the flow of one that is alike. */
void pn_rig_start_alike(pn_pump_study *study, const pn_site *site, const bool *runs);
/* Whether there is an answer. Lack of memory marks the arena. */
bool pn_rig_solve(pn_pump_study *study, pn_log *log);
/* Whether `other` is another station that delivers into the same pipes. */
bool pn_sites_share(const pn_pump_study *study, const pn_site *site, const pn_site *other);
/* The station's flow in the present answer. */
double pn_site_flow(const pn_pump_study *study, const pn_site *site);
/* The head that its pumps add to each unit of that flow. */
double pn_site_head(const pn_pump_study *study, const pn_site *site);

/* ---- envelope.c, rising_main.c, survey.c and grade.c ---- */

pn_status pn_site_find_corners(pn_pump_study *study, pn_site *site);
bool pn_site_trace_main(pn_pump_study *study, pn_site *site);
bool pn_site_survey(pn_pump_study *study, pn_site *site);
/* Give each spot its `grade` in the present answer. */
void pn_site_grade(const pn_pump_study *study, const pn_site *site);
/* And its `shut_off`: the head that the running pumps raise against a shut main. */
void pn_site_shut_off(const pn_pump_study *study, const pn_site *site);
/* Head lost to friction and fittings in a metre of the pipe, running full. */
double pn_full_gradient(const pn_pump_study *study, pn_index link);
/* Of a pressure wave, m/s; NAN for want of data. */
double pn_wave_speed(const pn_pump_study *study, pn_index link);
/* Whether the spot is a summit, or the worst of a length that lies above the grade line. */
bool pn_spot_is_high(const pn_site *site, const pn_step *step, pn_index spot);

/* ---- cases.c, checks.c and station_checks.c ---- */

bool pn_site_run_cases(pn_pump_study *study, pn_site *site);
/* Check the case whose answer the state holds. */
void pn_case_check(const pn_pump_study *study, pn_site *site, pn_case *run);
void pn_site_check(const pn_pump_study *study, pn_site *site);
double pn_best_flow(const pn_network *net, const pn_pump *pump);
/* Of the pipes that carry the station's flow. */
double pn_main_volume(const pn_pump_study *study, const pn_site *site);

/* ---- Reports. Tables are for pn_table_put_inner ---- */

#define PN_FIGURE(key, heading, quantity)                                                          \
    {                                                                                              \
        key, heading, PN_CELL_NUMBER, quantity                                                     \
    }

typedef struct {
    char text[400];
} pn_label;

/* "P1 + P2 at 90%, low well" */
pn_label pn_case_label(const pn_pump_study *study, const pn_site *site, const pn_case *run);
/* The speed that all the running pumps have, or NAN. */
double pn_case_speed(const pn_case *run);
/* The corner at which a combination gives least (`side` -1) or most (+1). */
pn_index pn_extreme_corner(const pn_site *site, pn_index combination, pn_index speed, double side);
/* The ids of the pumps that run; for NULL, of them all. */
pn_table *pn_running_table(const pn_pump_study *study, const pn_site *site, const bool *runs);
pn_table *pn_case_checks_table(const pn_pump_study *study, const pn_case *run);
pn_table *pn_site_checks_table(const pn_pump_study *study);
/* A table whose first column names the station, which people see only if there are several. */
pn_table *pn_station_table(const pn_pump_study *study, const pn_column *columns, pn_index count);
#define PN_STATION_TABLE(study, columns) pn_station_table(study, columns, PN_LENGTH_OF(columns))

/* Each adds its tables to the record. */
void pn_put_duties(const pn_pump_study *study, pn_table *record);
void pn_put_main(const pn_pump_study *study, pn_table *record);
void pn_put_curves(const pn_pump_study *study, pn_table *record);

/* ---- remarks.c: findings ---- */

/* Log an error at the station's place in the file, and return PN_BAD_INPUT. */
pn_status pn_station_refuse(const pn_pump_study *study, const pn_station *station,
                            const char *format, ...) PN_PRINTF(3, 4);
void pn_case_remark(pn_pump_study *study, const pn_site *site, const pn_case *run);
void pn_site_remark(const pn_pump_study *study, const pn_site *site);

#endif
