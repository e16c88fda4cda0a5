#include "core/model/model_curve.h"

#include "core/summary/pair_functions.h"
#include "core/summary/statistics.h"

static double
value_at(const Model *model, const Statistic *statistic, double r)
{
    const SecondOrder *second_order = model->kind->second_order;

    if (second_order == NULL)
        return statistic->theo(r, NAN);
    if (isnan(model->log_likelihood))
        return NAN;
    if (statistic == &statistic_pcf)
        return 1 + second_order->pcf_excess(model, r);

    double k = poisson_k(r, NAN) + second_order->k_excess(model, r);

    if (statistic == &statistic_l)
        convert_k_to_l(&k, 1);
    return k;
}

Status
model_curve(Job *job, const Model *model, const Statistic *statistic, const CurveRequest *request,
            CurvePlan *plan, double **values)
{
    const SecondOrder *second_order = model->kind->second_order;

    if (second_order == NULL && model_has_dependence(model))
        return model_lacks(job, STATUS_UNSUPPORTED,
                           "pp_envelope with the model gives the mean of simulations as theo.",
                           model, "formula for its K or pcf");
    if (second_order != NULL)
        second_order->warn(job, model);
    TRY(curve_plan(job, model->pattern, request, plan));
    TRY(ALLOCATE(job, *values, plan->count));
    for (size_t i = 0; i < plan->count; i++)
    {
        TRY(job_poll_step(job, i));
        (*values)[i] = value_at(model, statistic, plan->r[i]);
    }
    return STATUS_SUCCESS;
}
