/* The fitted interaction of a Gibbs model, as a function of distance. */
#include "core/interaction/gibbs_intensity.h"
#include "core/model/estimates.h"
#include "core/summary/pair_functions.h"
#include "pg/runtime/rows.h"
#include "pg/types/curve.h"
#include "pg/types/model.h"

/* Far enough to show the curve back at 1. */
#define RMAX_OVER_REACH 1.25

static uint32_t
arg_interacting_type(Call *call, const Model *model, const Interaction *interaction,
                     const char *name)
{
    bool is_typed = interaction->types.count > 0;

    if (arg_given(call, name) && !is_typed)
        raise_invalid(errmsg("%s cannot be given, since the interaction ignores types", name));
    if (!arg_given(call, name) && is_typed)
        raise_invalid(
            errmsg("the interaction is between types, so it needs from_type and to_type"));
    return is_typed ? pattern_find_type(call->job, model->pattern, arg_text(call, name, NULL)) : 0;
}

SQL_FUNCTION(pp_interaction_curve)
{
    const Statistic distances = {.corrections = k_corrections};
    CurveRequest request = arg_curve_request(call, &distances);
    const Model *model = arg_model(call, "model");
    const Interaction *interaction;
    CurvePlan plan;

    if (model == NULL)
        return return_no_rows(call);
    call_check(call, model_interaction(call->job, model, &interaction));

    const uint32_t types[] = {arg_interacting_type(call, model, interaction, "from_type"),
                              arg_interacting_type(call, model, interaction, "to_type")};

    if (strcmp(interaction->family->name, "ord_threshold") == 0)
        raise_invalid(errmsg("Ord's interaction depends on the areas of tiles, not on a distance"),
                      errhint("pp_predict with what => 'conditional' maps it."));
    if (request.r == NULL && isnan(request.rmax))
        request.rmax = RMAX_OVER_REACH * interaction->reach;
    request.from_type = request.to_type = NULL;
    call_check(call, curve_plan(call->job, model->pattern, &request, &plan));

    double *factors = palloc(plan.count * sizeof *factors);

    fill_doubles(factors, plan.count, NAN);
    if (types[0] != NO_TYPE && types[1] != NO_TYPE)
        call_check(call, interaction_pair_factors(call->job, interaction, &model->pattern->labels,
                                                  types, plan.r, plan.count, factors));

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < plan.count; i++)
    {
        row_float(rows, plan.r[i]);
        row_float(rows, factors[i]);
        row_float(rows, 1);
        row_text(rows, "interaction");
        row_end(rows);
    }
    return rows_end(rows);
}
