#include "core/envelope/curve_set.h"

#include <math.h>
#include <string.h>

bool
curve_is_undefined(const double *curve, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (!isnan(curve[k]))
            return false;
    return true;
}

void
curve_set_drop_undefined(Job *job, CurveSet *set)
{
    size_t kept = 0;

    if (curve_is_undefined(set->values, set->count))
        return;
    for (size_t number = 1; number <= set->nsim; number++)
        if (!curve_is_undefined(curve_set_curve(set, number), set->count) && ++kept < number)
            memcpy(curve_set_curve(set, kept), curve_set_curve(set, number),
                   set->count * sizeof(double));
    if (kept < set->nsim)
        job_warn(job, NULL, "left out %zu of %zu simulations, which gave no estimates",
                 set->nsim - kept, set->nsim);
    set->nsim = kept;
}
