#include "solver/study/pumps/bank.h"

enum { HALVINGS = 32 };

static double speed_of(const pn_bank *b, pn_index pump)
{
    return pn_given_or(b->run->speed, pn_own_speed(b->study, pump));
}

bool pn_bank_runs(const pn_bank *b, pn_index train, pn_index stage)
{
    return b->run->running->runs[train] && b->site->trains[train].stage == stage;
}

static double train_head(const pn_bank *b, const pn_train *train, double flow)
{
    double head = 0.0;
    for (const pn_index *pump = train->pumps; pump < train->pumps + train->pump_count; pump++)
        head += pn_pump_head(pn_curve_of_pump(b->study, *pump), speed_of(b, *pump), flow).y;
    return head;
}

/* The flow at the last point of its curves. Constant power has none, so it is twice the duty. */
static double train_run_out(const pn_bank *b, const pn_train *train)
{
    double flow = INFINITY;
    for (const pn_index *pump = train->pumps; pump < train->pumps + train->pump_count; pump++)
        flow = fmin(flow, speed_of(b, *pump) * pn_curve_of_pump(b->study, *pump)->flows.high);
    return isinf(flow) ? 2.0 * b->run->flow / b->run->running->trains : flow;
}

/* On the falling part of its curve; nothing above its highest head. */
static double train_flow(const pn_bank *b, const pn_train *train, double head)
{
    const pn_index first = train->pumps[0];
    double low = speed_of(b, first) * pn_curve_of_pump(b->study, first)->peak.x;
    double high = 4.0 * train_run_out(b, train);
    if (train_head(b, train, low) <= head)
        return 0.0;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = 0.5 * (low + high);
        *(train_head(b, train, middle) > head ? &low : &high) = middle;
    }
    return low;
}

/* Of trains that are alike the first runs if any does, and stands for them all. */
static double stage_flow(const pn_bank *b, pn_index stage, double head)
{
    double flow = 0.0;
    for (pn_index i = 0; i < b->site->kind_count; i++)
        if (pn_bank_runs(b, b->site->kinds[i], stage))
            flow += b->run->running->of_kind[i] *
                    train_flow(b, &b->site->trains[b->site->kinds[i]], head);
    return flow;
}

/* The running trains of a stage, and the range of head from their run-out to their shut-off. */
typedef struct {
    const pn_train *first;
    pn_index count;
    bool alike;
    pn_range head;
} stage_of_bank;

static stage_of_bank stage_at(const pn_bank *b, pn_index stage)
{
    stage_of_bank found = {.alike = true, .head = {INFINITY, -INFINITY}};
    for (pn_index i = 0; i < b->site->kind_count; i++) {
        const pn_train *train = &b->site->trains[b->site->kinds[i]];
        if (!pn_bank_runs(b, b->site->kinds[i], stage))
            continue;
        const pn_index pump = train->pumps[0];
        const double peak = speed_of(b, pump) * pn_curve_of_pump(b->study, pump)->peak.x;
        found.alike = !found.first;
        found.first = found.first ? found.first : train;
        found.count += b->run->running->of_kind[i];
        found.head.low = fmin(found.head.low, train_head(b, train, train_run_out(b, train)));
        found.head.high = fmax(found.head.high, train_head(b, train, peak));
    }
    return found;
}

pn_index pn_bank_count(const pn_bank *b, pn_index stage)
{
    return stage_at(b, stage).count;
}

double pn_bank_head(const pn_bank *b, double flow)
{
    double head = 0.0;
    for (pn_index i = 0; i < b->site->stages; i++) {
        stage_of_bank stage = stage_at(b, i);
        for (int step = 0; !stage.alike && step < HALVINGS; step++) {
            const double middle = 0.5 * (stage.head.low + stage.head.high);
            *(stage_flow(b, i, middle) > flow ? &stage.head.low : &stage.head.high) = middle;
        }
        if (stage.first)
            head += stage.alike ? train_head(b, stage.first, flow / stage.count) : stage.head.high;
    }
    return head;
}

double pn_bank_run_out(const pn_bank *b)
{
    double flow = INFINITY;
    for (pn_index i = 0; i < b->site->stages; i++) {
        const stage_of_bank stage = stage_at(b, i);
        if (stage.first)
            flow = fmin(flow, stage.alike ? stage.count * train_run_out(b, stage.first)
                                          : stage_flow(b, i, stage.head.low));
    }
    return flow;
}
