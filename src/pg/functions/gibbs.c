/* Choosing among the interactions of a Gibbs model. */
#include "core/model/gibbs/gibbs_fit.h"
#include "pg/runtime/rows.h"
#include "pg/types/covariate.h"
#include "pg/types/interaction.h"
#include "pg/types/pattern.h"

#define MAX_CANDIDATES 10000

static const Interaction *
candidates_of(Call *call, Elements elements)
{
    if (elements.count == 0)
        raise_invalid(errmsg("interactions must not be empty"));
    if (elements.count > MAX_CANDIDATES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%zu interactions exceed the limit of %d", elements.count, MAX_CANDIDATES));

    Interaction *candidates = palloc(elements.count * sizeof *candidates);

    for (size_t i = 0; i < elements.count; i++)
    {
        if (elements.nulls[i])
            raise_invalid(errmsg("interactions must not contain NULL"));
        candidates[i] = *interaction_from_datum(call, elements.values[i]);
        gibbs_warn_of_given_parameters(call->job, &candidates[i]);
    }
    return candidates;
}

SQL_FUNCTION(pp_profile)
{
    const Pattern *pattern = arg_pattern(call, "pattern");

    if (pattern == NULL)
        return return_no_rows(call);
    arg_require(call, "interactions");

    Elements elements = arg_elements(call, "interactions");
    const Interaction *candidates = candidates_of(call, elements);
    double *values = palloc(elements.count * sizeof *values);
    size_t best = 0;

    call_check(call, gibbs_profile(call->job, pattern, arg_text(call, "formula", "1"),
                                   arg_covariates(call, "covariates", pattern->region), candidates,
                                   elements.count, values));
    for (size_t i = 1; i < elements.count; i++)
        if (values[i] > values[best] || isnan(values[best]))
            best = i;

    Rows *rows = rows_begin(call);

    for (size_t i = 0; i < elements.count; i++)
    {
        row_datum(rows, elements.values[i]);
        row_float(rows, values[i]);
        row_bool(rows, i == best && !isnan(values[i]));
        row_end(rows);
    }
    return rows_end(rows);
}
