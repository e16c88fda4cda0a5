#include "core/envelope/two_stage.h"

#include "core/base/numeric.h"
#include "core/base/sort.h"

typedef struct Replicates
{
    const CurvePlan *plan;
    const NullModel *null;
    size_t nsim;
    Judge judge;
    double *p_values; /* judge.count for each replicate */
    double *lots;     /* which break ties: one for each replicate, then the data's */
} Replicates;

static Status
judge_replicate(Job *job, void *context, size_t number, Random *random)
{
    const Replicates *work = context;
    double *p_values = work->p_values + number * work->judge.count;
    CurvePlan plan = *work->plan;
    NullModel refitted;
    Pattern pattern;
    CurveSet set;

    fill_doubles(p_values, work->judge.count, NAN);
    work->lots[number] = random_uniform(random);
    TRY(envelope_draw(job, work->null, number, random, &pattern, &plan));
    TRY(work->null->refit(job, work->null, &pattern, &plan.request, &refitted));
    if (refitted.draw == NULL)
        return STATUS_SUCCESS;
    TRY(envelope_simulate(job, &plan, &refitted, work->nsim, random, &set));
    return work->judge.p_values(job, &set, work->judge.method, p_values);
}

/* Returns how many replicates have this p-value. It leaves theirs in `defined`. */
static size_t
adjust_p_value(const Replicates *work, size_t k, double *p_value, double *defined)
{
    size_t count = 0, as_extreme = 0;

    for (size_t number = 0; number < work->nsim; number++)
    {
        double p = work->p_values[number * work->judge.count + k];

        defined[count] = p;
        count += !isnan(p);
        as_extreme +=
            p < *p_value || (p == *p_value && work->lots[number] < work->lots[work->nsim]);
    }
    *p_value = isnan(*p_value) || count == 0 ? NAN : (1.0 + as_extreme) / (1.0 + count);
    return count;
}

Status
two_stage_adjust(Job *job, const CurvePlan *plan, const NullModel *null, size_t nsim,
                 const Random *random, Judge judge, double *p_values, double *levels)
{
    Replicates work = {plan, null, nsim, judge, NULL, NULL};
    Random stream = random_substream(random, MAX_SIMULATIONS); /* which no first stage uses */
    size_t most = 0;
    double *defined;

    if (null->simulator != NULL && null->simulator->model->kind->warn_of_refits != NULL)
        TRY(null->simulator->model->kind->warn_of_refits(job, null->simulator->model));
    TRY(ALLOCATE(job, work.p_values, nsim * judge.count));
    TRY(ALLOCATE(job, work.lots, nsim + 1));
    TRY(ALLOCATE(job, defined, nsim));
    work.lots[nsim] = random_uniform(&stream);
    TRY(run_simulations(job, &stream, nsim, judge_replicate, &work));
    for (size_t k = 0; k < judge.count; k++)
    {
        size_t count = adjust_p_value(&work, k, &p_values[k], defined);

        TRY(job_poll(job));
        most = size_max(count, most);
        if (levels == NULL || count == 0)
            continue;
        TRY(sort_doubles(job, defined, count));

        size_t rank = (size_t) (levels[k] * (count + 1.0) * (1 + 1e-12));

        levels[k] = defined[size_min(size_max(rank, 1), count) - 1];
    }
    if (most < nsim)
        job_warn(job, NULL,
                 "left out %zu of %zu simulations of the second stage, to which the model could "
                 "not be fitted",
                 nsim - most, nsim);
    return STATUS_SUCCESS;
}
