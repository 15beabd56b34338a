/* The combined curve of the pumps that run in a case. The flows of a stage's trains add at equal
 * head, and the heads of the stages add at equal flow. */
#include "solver/study/pumps/pumps.h"

enum { HALVINGS = 32 };

static double speed_of(const pn_pump_case *c, pn_index pump)
{
    return pn_pump_speed(c->station->study, pump, c->speed);
}

static double train_head(const pn_pump_case *c, const pn_train *train, double flow)
{
    double head = 0.0;
    for (const pn_index *pump = train->pumps; pump < train->pumps + train->pump_count; pump++)
        head += pn_pump_head(c->station->study->curves[*pump], speed_of(c, *pump), flow).y;
    return head;
}

/* The falling part of its curve, from its highest head to its last point. Constant power has no
 * last point, so that is taken at twice the duty. */
static pn_range train_flows(const pn_pump_case *c, const pn_train *train)
{
    pn_pump_curve *const *curves = c->station->study->curves;
    double run_out = INFINITY;
    for (const pn_index *pump = train->pumps; pump < train->pumps + train->pump_count; pump++)
        run_out = fmin(run_out, speed_of(c, *pump) * curves[*pump]->flows.high);
    return (pn_range){speed_of(c, train->pumps[0]) * curves[train->pumps[0]]->peak.x,
                      isinf(run_out) ? 2.0 * c->flow / c->running->trains : run_out};
}

/* On the falling part of its curve; nothing above its highest head. */
static double train_flow(const pn_pump_case *c, const pn_train *train, double head)
{
    pn_range flow = train_flows(c, train);
    flow.high *= 4.0;
    if (train_head(c, train, flow.low) <= head)
        return 0.0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = 0.5 * (flow.low + flow.high);
        *(train_head(c, train, middle) > head ? &flow.low : &flow.high) = middle;
    }
    return flow.low;
}

/* Whether trains of this kind are of the stage, and any runs. The first stands for them all. */
static bool runs_in(const pn_pump_case *c, pn_index kind, pn_index stage)
{
    return c->running->of_kind[kind] && c->station->kinds[kind]->stage == stage;
}

static double stage_flow(const pn_pump_case *c, pn_index stage, double head)
{
    double flow = 0.0;
    for (pn_index kind = 0; kind < c->station->kind_count; kind++)
        if (runs_in(c, kind, stage))
            flow += c->running->of_kind[kind] * train_flow(c, c->station->kinds[kind], head);
    return flow;
}

/* The running trains of a stage. */
typedef struct {
    const pn_train *train; /* one of them */
    pn_index count, kinds;
    pn_range head; /* from their run-out to their shut-off */
} running_stage;

static running_stage stage_at(const pn_pump_case *c, pn_index stage)
{
    running_stage found = {.head = {INFINITY, -INFINITY}};
    for (pn_index kind = 0; kind < c->station->kind_count; kind++) {
        const pn_train *train = c->station->kinds[kind];
        if (!runs_in(c, kind, stage))
            continue;
        const pn_range flows = train_flows(c, train);
        found.train = train;
        found.kinds++;
        found.count += c->running->of_kind[kind];
        found.head.low = fmin(found.head.low, train_head(c, train, flows.high));
        found.head.high = fmax(found.head.high, train_head(c, train, flows.low));
    }
    return found;
}

double pn_combined_head(const pn_pump_case *c, double flow)
{
    double head = 0.0;
    for (pn_index i = 0; i < c->station->stages; i++) {
        running_stage stage = stage_at(c, i);
        for (int halving = 0; stage.kinds > 1 && halving < HALVINGS; halving++) {
            const double middle = 0.5 * (stage.head.low + stage.head.high);
            *(stage_flow(c, i, middle) > flow ? &stage.head.low : &stage.head.high) = middle;
        }
        if (stage.train)
            head +=
                stage.kinds > 1 ? stage.head.high : train_head(c, stage.train, flow / stage.count);
    }
    return head;
}

double pn_combined_run_out(const pn_pump_case *c)
{
    double flow = INFINITY;
    for (pn_index i = 0; i < c->station->stages; i++) {
        const running_stage stage = stage_at(c, i);
        if (stage.train)
            flow = fmin(flow, stage.kinds > 1 ? stage_flow(c, i, stage.head.low)
                                              : stage.count * train_flows(c, stage.train).high);
    }
    return flow;
}
