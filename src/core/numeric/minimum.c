#include "core/numeric/minimum.h"

#include "core/base/numeric.h"

#define MAX_SCAN_STEPS 64
#define USUAL_REFINEMENTS 8
#define GOLDEN_SECTION 0.381966

typedef struct Trial
{
    double at; /* the logarithm of the argument */
    double loss;
} Trial;

typedef struct Criterion
{
    const MinimumSearch *search;
    size_t tried, expected; /* for reports of progress */
} Criterion;

static Status
try_at(Job *job, Criterion *criterion, double at, Trial *trial)
{
    size_t done = criterion->tried++;

    trial->at = at;
    if (criterion->search->reports_progress)
        job_set_rounds(job, done, done < criterion->expected ? criterion->expected - done : 1);
    TRY(job_poll(job));
    TRY(criterion->search->loss(job, criterion->search->context, exp(at), &trial->loss));
    if (!isfinite(trial->loss))
        trial->loss = INFINITY;
    return STATUS_SUCCESS;
}

/* To the vertex of the parabola through the three if `trusted`, or else into the wider side. */
static double
next_step(Trial left, Trial best, Trial right, bool trusted, double precision)
{
    double before = best.at - left.at, after = right.at - best.at;
    double fall = (left.loss - best.loss) * after, rise = (right.loss - best.loss) * before;
    double step = (fall * after - rise * before) / (2 * (fall + rise));
    double wider = after > before ? after : -before;

    /* At an end of the range, one small step shows whether the loss falls inward at all. */
    if (before == 0 || after == 0)
        return copysign(smaller(4 * precision, fabs(wider) / 2), wider);
    if (!trusted || !isfinite(step))
        return GOLDEN_SECTION * wider;
    return fabs(step) < precision / 2 ? copysign(precision / 2, wider) : step;
}

/* GSL's minimisers need a strict bracket and finite values, and abort without them. */
static Status
refine(Job *job, Criterion *criterion, Trial left, Trial *best, Trial right)
{
    double earlier_widths[2] = {INFINITY, INFINITY}, precision = criterion->search->precision;

    for (size_t round = 0; right.at - left.at > 2 * precision; round++)
    {
        double width = right.at - left.at;
        double step =
            next_step(left, *best, right, width < 0.7 * earlier_widths[round % 2], precision);
        Trial trial;

        earlier_widths[round % 2] = width;
        TRY(try_at(job, criterion, best->at + step, &trial));
        if (trial.loss < best->loss)
        {
            *(step > 0 ? &left : &right) = *best;
            *best = trial;
        }
        else
            *(step > 0 ? &right : &left) = trial;
    }
    return STATUS_SUCCESS;
}

Status
find_minimum(Job *job, const MinimumSearch *search, Minimum *minimum)
{
    double span = log(search->high / search->low);
    size_t steps = (size_t) clamp(ceil(span / search->scan_step), 4, MAX_SCAN_STEPS);
    Criterion criterion = {search, 0, steps + 1 + USUAL_REFINEMENTS};
    Trial scan[MAX_SCAN_STEPS + 1], best = {NAN, INFINITY};

    for (size_t i = 0; i <= steps; i++)
        TRY(try_at(job, &criterion, log(search->low) + span * i / steps, &scan[i]));
    for (size_t i = 0; i <= steps; i++)
    {
        Trial left = scan[i - (i > 0)], dip = scan[i], right = scan[i + (i < steps)];

        if (isinf(dip.loss) || (i > 0 && left.loss <= dip.loss) || right.loss < dip.loss)
            continue;
        TRY(refine(job, &criterion, left, &dip, right));
        if (dip.loss < best.loss)
            best = dip;
    }
    if (search->reports_progress)
        job_set_rounds(job, criterion.tried, 0);
    *minimum = (Minimum){exp(best.at), best.loss, criterion.tried};
    return STATUS_SUCCESS;
}
