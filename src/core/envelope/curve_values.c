#include "core/envelope/curve_values.h"

#include "core/base/numeric.h"
#include "core/base/sort.h"

/* Leaves the values in order of simulation, and within each in order of distance. */
static Status
order_values(Job *job, const CurveValue *values, size_t count, SortItem *order)
{
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        order[i] = (SortItem){sort_key_of_double(values[i].r), i};
    }
    TRY(sort_items(job, order, count));
    for (size_t i = 0; i < count; i++)
    {
        TRY(job_poll_step(job, i));
        order[i].key = values[order[i].payload].sim;
    }
    return sort_items(job, order, count);
}

static Status
place_values(Job *job, const CurveValue *values, const SortItem *order, size_t count, CurveSet *set)
{
    double *curve = set->values;

    for (size_t i = 0; i < count; i++)
    {
        const CurveValue *value = &values[order[i].payload];
        const CurveValue *before = i > 0 ? &values[order[i - 1].payload] : NULL;
        size_t k = count_below(set->r, set->count, value->r);

        TRY(job_poll_step(job, i));
        if (before == NULL || before->sim != value->sim)
        {
            curve += before != NULL ? set->count : 0;
            fill_doubles(curve, set->count, NAN);
        }
        else if (before->r == value->r)
            return job_fail_hint(
                job, STATUS_INVALID_ARGUMENT,
                "Ask for one correction, or make an envelope for each with GROUP BY.",
                "sim %u has more than one value at r = %.15g", value->sim, value->r);
        if (k == set->count || set->r[k] != value->r)
            return job_fail_hint(
                job, STATUS_INVALID_ARGUMENT, "Give every curve the same rmax or r.",
                "sim %u has a value at r = %.15g, where the observed curve has none", value->sim,
                value->r);
        curve[k] = value->value;
    }
    return STATUS_SUCCESS;
}

Status
curve_set_of_values(Job *job, const CurveValue *values, size_t count, CurveSet *set)
{
    SortItem *order;
    double *r;

    *set = (CurveSet){0};
    TRY(ALLOCATE(job, order, count));
    TRY(order_values(job, values, count, order));
    for (size_t i = 0; i < count; i++)
    {
        set->count += order[i].key == 0;
        set->nsim += i > 0 && order[i].key != order[i - 1].key;
    }
    if (set->count == 0 || set->nsim == 0)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Number the observed curve 0, and the simulated ones from 1.",
                             "the envelope has no %s curve",
                             set->count == 0 ? "observed" : "simulated");
    TRY(ALLOCATE(job, r, set->count));
    for (size_t k = 0; k < set->count; k++)
        r[k] = values[order[k].payload].r;
    set->r = r;
    TRY(ALLOCATE(job, set->values, (set->nsim + 1) * set->count));
    TRY(place_values(job, values, order, count, set));
    job_free(job, order);
    return STATUS_SUCCESS;
}
