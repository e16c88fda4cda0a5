/* The summary functions of pairs of points. */
#include "core/summary/all_types.h"
#include "core/summary/statistics.h"
#include "pg/types/curve.h"
#include "pg/types/pattern.h"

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

SQL_FUNCTION(pp_k_inhom)
{
    return return_curves(call, &statistic_k_inhom);
}

SQL_FUNCTION(pp_l_inhom)
{
    return return_curves(call, &statistic_l_inhom);
}

SQL_FUNCTION(pp_pcf_inhom)
{
    return return_curves(call, &statistic_pcf_inhom);
}

SQL_FUNCTION(pp_k_scaled)
{
    return return_curves(call, &statistic_k_scaled);
}

SQL_FUNCTION(pp_k_difference)
{
    return return_curves(call, &statistic_k_difference);
}

SQL_FUNCTION(pp_mark_connection)
{
    return return_curves(call, &statistic_mark_connection);
}

SQL_FUNCTION(pp_mark_correlation)
{
    return return_curves(call, &statistic_mark_correlation);
}

SQL_FUNCTION(pp_k_mark)
{
    return return_curves(call, &statistic_k_mark);
}

SQL_FUNCTION(pp_all_types)
{
    CurveRequest request = arg_statistic_request(call, "L");
    const Pattern *pattern = arg_pattern(call, "pattern");
    TypeCurves curves;

    if (pattern == NULL)
        return return_no_rows(call);

    const Model *model = arg_model_for(call, &pattern);

    arg_intensity_source(call, pattern, model, &request);
    call_check(call, estimate_all_types(call->job, pattern, &request, &curves));

    const CurvePlan *plan = &curves.plan;
    size_t types = pattern->labels.count, length = plan->correction_count * plan->count;
    Rows *rows = rows_begin(call);

    for (size_t pair = 0; pair < types * types; pair++)
        for (size_t i = 0; i < length; i++)
        {
            row_text(rows, pattern->labels.names[pair / types]);
            row_text(rows, pattern->labels.names[pair % types]);
            row_of_curve(rows, plan, curves.estimates + pair * length,
                         curves.theo + pair * plan->count, i);
        }
    return rows_end(rows);
}
