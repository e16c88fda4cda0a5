/* The fitted interaction of a Gibbs model, as a function of distance. */
#include "core/interaction/gibbs_intensity.h"
#include "core/model/gibbs/gibbs.h"
#include "core/summary/pair_functions.h"
#include "pg/runtime/rows.h"
#include "pg/types/curve.h"
#include "pg/types/model.h"

/* Far enough to show the curve back at 1. */
#define RMAX_OVER_REACH 1.25

static uint32_t
arg_interacting_type(Call *call, const Model *model, const char *name)
{
    bool is_typed = model->gibbs->interaction.types.count > 0;

    if (arg_given(call, name) && !is_typed)
        raise_invalid(errmsg("%s cannot be given, since the interaction ignores types", name));
    if (!arg_given(call, name) && is_typed)
        raise_invalid(
            errmsg("the interaction is between types, so it needs from_type and to_type"));
    return is_typed ? pattern_find_type(call->job, model->pattern, arg_text(call, name, NULL)) : 0;
}

/* The fit has left those parameters wherever its search ended. */
static const Interaction *
without_unknown_terms(const Model *model)
{
    const Interaction *fitted = &model->gibbs->interaction;
    const bool *unbounded = model->unbounded + model->trend.formula.column_count;
    Interaction *known = palloc(sizeof *known);
    double *theta = palloc((fitted->term_count + 1) * sizeof *theta);

    for (size_t k = 0; k < fitted->term_count; k++)
        theta[k] = isnan(model->log_likelihood) || (unbounded[k] && fitted->theta[k] != -INFINITY)
                       ? NAN
                       : fitted->theta[k];
    *known = *fitted;
    known->theta = theta;
    return known;
}

SQL_FUNCTION(pp_interaction_curve)
{
    const Statistic distances = {.corrections = k_corrections};
    CurveRequest request = arg_curve_request(call, &distances);
    const Model *model = arg_model(call, "model");
    CurvePlan plan;

    if (model == NULL)
        return return_no_rows(call);
    if (model->gibbs == NULL)
        raise_invalid(
            errmsg("a model of the family \"%s\" has no interaction", model_family_name(model)),
            errhint("Give pp_fit an interaction, or use pp_model_curve."));

    const Interaction *interaction = without_unknown_terms(model);
    const uint32_t types[] = {arg_interacting_type(call, model, "from_type"),
                              arg_interacting_type(call, model, "to_type")};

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
