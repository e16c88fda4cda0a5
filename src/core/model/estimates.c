#include "core/model/estimates.h"

#include <gsl/gsl_cdf.h>

#include "core/numeric/cholesky.h"

double
column_coefficient(const Trend *trend, size_t column, const double *in_basis)
{
    double sum = 0;

    if (column >= trend->formula.column_count)
        return in_basis[trend->basis.count + column - trend->formula.column_count];
    for (size_t k = 0; k < trend->basis.count; k++)
        sum += in_basis[k] * trend->basis.in_columns[k * trend->formula.column_count + column];
    return sum;
}

void
column_coefficients(const Trend *trend, size_t column, const double *rows, double *results)
{
    size_t size = trend_function_count(trend), columns = trend->formula.column_count;

    fill_doubles(results, size, 0);
    for (size_t k = 0; k < size; k++)
    {
        double share = column >= columns        ? k == trend->basis.count + column - columns
                       : k < trend->basis.count ? trend->basis.in_columns[k * columns + column]
                                                : 0;

        for (size_t row = 0; share != 0 && row < size; row++)
            results[row] += rows[row * size + k] * share;
    }
}

Status
model_estimates(Job *job, const Model *model, Estimates *estimates)
{
    const Trend *trend = &model->trend;
    size_t columns = trend->formula.column_count, count = columns + trend->extra_functions;
    size_t size = trend_function_count(trend);

    *estimates = (Estimates){.count = count, .size = size};
    TRY(ALLOCATE(job, estimates->names, count));
    TRY(ALLOCATE(job, estimates->values, count));
    TRY(ALLOCATE_ZEROED(job, estimates->errors, count));
    TRY(ALLOCATE(job, estimates->roots, count * size));
    for (size_t i = 0; i < count; i++)
    {
        bool known = (i >= columns || !trend->aliased[i]) && !model->unbounded[i];

        TRY(job_poll(job));
        if (i < columns)
            estimates->names[i] = trend->formula.columns[i].name;
        else
            TRY(model->kind->term_name(job, model, i - columns, &estimates->names[i]));
        estimates->values[i] = known ? column_coefficient(trend, i, model->coefficients) : NAN;
        estimates->errors[i] = known && !model->lacks_errors ? 0 : NAN;
        column_coefficients(trend, i, model->error_root, estimates->roots + i * size);
        for (size_t k = 0; k < size; k++)
            estimates->errors[i] = hypot(estimates->errors[i], estimates->roots[i * size + k]);
    }
    return STATUS_SUCCESS;
}

double
estimates_covariance(const Estimates *estimates, size_t i, size_t j)
{
    size_t size = estimates->size;

    if (isnan(estimates->errors[i]) || isnan(estimates->errors[j]))
        return NAN;
    return dot_of_doubles(estimates->roots + i * size, estimates->roots + j * size, size);
}

double
model_error_df(const Model *model)
{
    const SecondOrder *second_order = model->kind->second_order;

    return second_order != NULL ? second_order->error_df(model) : INFINITY;
}

double
model_error_quantile(const Model *model)
{
    double df = model_error_df(model);

    return isinf(df) ? Z_95 : gsl_cdf_tdist_Pinv(0.975, df);
}

double
wald_tail(double statistic, double terms, double df)
{
    return isnan(statistic) ? NAN : gsl_cdf_fdist_Q(statistic / terms, terms, df);
}

/* ---- Parameters ---- */

Status
model_parameters(Job *job, const Model *model, Parameters *parameters)
{
    *parameters = (Parameters){0};
    return model->kind->parameters(job, model, parameters);
}

Status
parameters_add(Job *job, Parameters *parameters, const char *name, double value)
{
    TRY(RESIZE(job, parameters->items, parameters->count + 1));
    parameters->items[parameters->count++] = (Parameter){name, value};
    return STATUS_SUCCESS;
}

Status
model_interaction(Job *job, const Model *model, const Interaction **interaction)
{
    if (model->kind->interaction == NULL)
        return model_lacks(job, STATUS_INVALID_ARGUMENT,
                           "Give pp_fit an interaction, or use pp_model_curve.", model,
                           "interaction");
    return model->kind->interaction(job, model, interaction);
}

/* ---- Likelihoods ---- */

double
model_own_likelihood(const Model *model)
{
    return model->kind->criterion == CRITERION_TREND_ALONE ? NAN : model->log_likelihood;
}

double
model_aic(const Model *model)
{
    return 2 * ((double) trend_function_count(&model->trend) - model_own_likelihood(model));
}

double
model_comparable_likelihood(const Model *model)
{
    return model->log_likelihood + model->point_count * log(trend_type_count(&model->trend));
}
