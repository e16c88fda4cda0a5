#include "core/summary/hazard.h"

/* The first step starts just before 0, where the distribution is 0. */
static void
hazard_of_distribution(const double *r, size_t count, double *curve)
{
    for (size_t k = count; k-- > 0;)
    {
        double start = k > 0 ? r[k - 1] : 0, before = k > 0 ? curve[k - 1] : 0;

        curve[k] = curve[k] < 1 && before < 1
                       ? ratio_or_nan(log1p((curve[k] - before) / (1 - curve[k])), r[k] - start)
                       : NAN;
    }
}

Status
hazard_estimate(Job *job, CurvePlan *plan, const Pattern *pattern, double *estimates)
{
    TRY(curve_estimate(job, plan, pattern, estimates));
    for (size_t c = 0; c < plan->correction_count; c++)
        hazard_of_distribution(plan->r, plan->count, estimates + c * plan->count);
    for (size_t k = 0; k < plan->count; k++)
        plan->theo[k] = M_PI * plan->intensity * (plan->r[k] + (k > 0 ? plan->r[k - 1] : 0));
    return STATUS_SUCCESS;
}
