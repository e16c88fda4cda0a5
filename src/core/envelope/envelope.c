#include "core/envelope/envelope.h"

#include <string.h>

#include "core/model/intensity_source.h"
#include "core/summary/statistics.h"

static const Statistic *const statistics[] = {&statistic_k,
                                              &statistic_l,
                                              &statistic_pcf,
                                              &statistic_g,
                                              &statistic_f,
                                              &statistic_j,
                                              &statistic_k_inhom,
                                              &statistic_l_inhom,
                                              &statistic_pcf_inhom,
                                              &statistic_k_scaled,
                                              &statistic_k_difference,
                                              &statistic_mark_connection,
                                              &statistic_mark_correlation,
                                              &statistic_k_mark};

Status
statistic_find(Job *job, const char *name, const Statistic **statistic)
{
    Word words[COUNT_OF(statistics) + 1] = {0};
    int found;

    for (size_t i = 0; i < COUNT_OF(statistics); i++)
        words[i] = (Word){statistics[i]->name, (int) i};
    TRY(word_find(job, "statistic", name, strlen(name), words, &found));
    *statistic = statistics[found];
    return STATUS_SUCCESS;
}

Status
envelope_draw(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern,
              CurvePlan *plan)
{
    const CurveRequest *request = &plan->request;

    TRY(null->draw(job, null, number, random, pattern));
    if (null->lender != NULL && curve_reads_attributes(request) &&
        (pattern->points.types == NULL || request->statistic->subject == SUBJECT_ALL_MARKED))
        TRY(borrow_attributes(job, null->lender, random, pattern));
    return intensity_for_points(job, pattern, &plan->request.intensity);
}

typedef struct Simulating
{
    const CurvePlan *plan;
    const NullModel *null;
    const CurveSet *set;
} Simulating;

static Status
simulate_curve(Job *job, void *context, size_t number, Random *random)
{
    const Simulating *work = context;
    CurvePlan plan = *work->plan;
    Pattern pattern;

    TRY(envelope_draw(job, work->null, number, random, &pattern, &plan));
    return curve_estimate(job, &plan, &pattern, curve_set_curve(work->set, number + 1));
}

/* An estimated intensity biases a curve, so then not even CSR has the Poisson value for its mean.
 */
static const double *
centre_of(const CurvePlan *plan, const NullModel *null)
{
    return null->is_csr && !(plan->request.statistic->options & OPTION_INTENSITY) ? plan->theo
                                                                                  : NULL;
}

Status
envelope_simulate(Job *job, const CurvePlan *plan, const NullModel *null, size_t nsim,
                  const Random *random, CurveSet *set)
{
    if (plan->correction_count != 1)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "an envelope takes one correction, not \"%s\"", plan->request.corrections);
    *set = (CurveSet){.count = plan->count, .r = plan->r, .centre = centre_of(plan, null)};
    TRY(ALLOCATE(job, set->values, (nsim + 1) * plan->count));
    job_expect_later_work(job, (double) nsim);
    TRY(curve_estimate(job, plan, null->observed, set->values));
    job_expect_later_work(job, 0);
    if (null->draw == NULL || curve_is_undefined(set->values, set->count))
        return STATUS_SUCCESS;
    set->nsim = nsim;
    TRY(run_simulations(job, random, nsim, simulate_curve, &(Simulating){plan, null, set}));
    curve_set_drop_undefined(job, set);
    return STATUS_SUCCESS;
}
