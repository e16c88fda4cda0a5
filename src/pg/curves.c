/* The summary functions. */
#include "pg/curves.h"

#include "core/inference/envelope.h"
#include "core/summary/hazard.h"
#include "core/summary/statistics.h"
#include "pg/pattern.h"

CurveRequest
arg_curve_request(Call *call, const Statistic *statistic)
{
    CurveRequest request = curve_request_default(statistic);

    request.rmax = arg_positive(call, "rmax", NAN);
    request.steps = arg_integer(call, "steps", 1, CURVE_MAX_STEPS, CURVE_DEFAULT_STEPS);
    request.r = arg_floats(call, "r", false, &request.r_count);
    request.corrections = arg_text(call, "correction", NULL);
    request.from_type = arg_text(call, "from_type", NULL);
    request.to_type = arg_text(call, "to_type", NULL);
    if (arg_declared(call, "bandwidth"))
        request.bandwidth = arg_positive(call, "bandwidth", NAN);
    if (arg_declared(call, "spacing"))
        request.spacing = arg_positive(call, "spacing", NAN);
    return request;
}

static void
check_option_applies(const char *name, double value, CurveOption option, const Statistic *statistic)
{
    if (!isnan(value) && !(statistic->options & option))
        raise_invalid(errmsg("%s cannot be given for the statistic %s", name, statistic->name));
}

CurveRequest
arg_statistic_request(Call *call, const char *fallback)
{
    const Statistic *statistic;

    call_check(call, statistic_find(call->job, arg_text(call, "statistic", fallback), &statistic));

    CurveRequest request = arg_curve_request(call, statistic);

    check_option_applies("bandwidth", request.bandwidth, OPTION_BANDWIDTH, statistic);
    check_option_applies("spacing", request.spacing, OPTION_SPACING, statistic);
    return request;
}

static Datum
return_estimates(Call *call, const CurveRequest *request, bool as_hazard)
{
    const Pattern *pattern = arg_pattern(call, "pattern");
    CurvePlan plan;
    double *estimates;

    if (pattern == NULL)
        return return_no_rows(call);
    call_check(call, curve_plan(call->job, pattern, request, &plan));
    call_check(call, ALLOCATE(call->job, estimates, plan.correction_count * plan.count));
    call_check(call, as_hazard ? hazard_estimate(call->job, &plan, pattern, estimates)
                               : curve_estimate(call->job, &plan, pattern, estimates));

    Rows *rows = rows_begin(call);

    for (size_t c = 0; c < plan.correction_count; c++)
        for (size_t i = 0; i < plan.count; i++)
        {
            row_float(rows, plan.r[i]);
            row_float(rows, estimates[c * plan.count + i]);
            row_float(rows, plan.theo[i]);
            row_text(rows, curve_correction_name(&plan, c));
            row_end(rows);
        }
    return rows_end(rows);
}

static Datum
return_curves(Call *call, const Statistic *statistic)
{
    CurveRequest request = arg_curve_request(call, statistic);

    return return_estimates(call, &request, false);
}

SQL_FUNCTION(pp_k)
{
    return return_curves(call, &statistic_k);
}

SQL_FUNCTION(pp_l)
{
    return return_curves(call, &statistic_l);
}

SQL_FUNCTION(pp_pcf)
{
    return return_curves(call, &statistic_pcf);
}

SQL_FUNCTION(pp_g)
{
    return return_curves(call, &statistic_g);
}

SQL_FUNCTION(pp_f)
{
    return return_curves(call, &statistic_f);
}

SQL_FUNCTION(pp_j)
{
    return return_curves(call, &statistic_j);
}

SQL_FUNCTION(pp_hazard)
{
    static const Word distributions[] = {{"F", 0}, {"G", 1}, {NULL, 0}};

    /* So that an error lists these two, not every summary function. */
    (void) arg_word(call, "statistic", distributions, 0);

    CurveRequest request = arg_statistic_request(call, "F");

    return return_estimates(call, &request, true);
}
