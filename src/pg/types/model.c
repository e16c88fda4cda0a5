#include "pg/types/model.h"

#include "core/model/model_format.h"
#include "pg/runtime/stored.h"
#include "pg/types/covariate.h"
#include "pg/types/pattern.h"

const Model *
model_from_bytes(Call *call, ByteReader reader)
{
    Model *model = palloc(sizeof *model);

    call_check(call, model_read(call->job, &reader, model));
    call_check(call, stored_check_end(call->job, &reader));
    return model;
}

const Model *
arg_model(Call *call, const char *name)
{
    return arg_given(call, name) ? model_from_bytes(call, stored_reader(arg_datum(call, name)))
                                 : NULL;
}

const Model *
arg_model_type(Call *call, const Model *model)
{
    if (model == NULL || !arg_given(call, "type"))
        return model;
    if (model->trend.types == NULL)
        raise_invalid(errmsg("type cannot be given, since the model has no types"),
                      errhint("Put type in the formula, as in 'type + x'."));
    call_check(call, model_of_type(call->job, model, arg_text(call, "type", NULL), &model));
    return model;
}

static void
check_external_model(Call *call, ByteReader *reader)
{
    Model model;

    call_check(call, model_read(call->job, reader, &model));
    verify_pattern(call, model.pattern);
    for (size_t i = 0; i < model.trend.covariates.count; i++)
        verify_covariate(call, &model.trend.covariates.items[i]);

    Labels labels = model_own_labels(&model);

    for (size_t i = 0; i < labels.count; i++)
        (void) server_from_utf8(labels.names[i]);
    (void) server_from_utf8(model.trend.formula.source); /* which checks the encoding */
}

STORED_TYPE_INPUT(pp_model, check_external_model)

static void
write_model(ByteWriter *writer, const void *model)
{
    model_write(writer, model);
}

const Model *
arg_model_with_residuals(Call *call)
{
    const Model *model = arg_model(call, "model");

    if (model == NULL || !isnan(model->log_likelihood))
        return model;
    job_warn(call->job, NULL, "the model has no estimates, so it has no residuals");
    return NULL;
}

Datum
return_model(Call *call, const Model *model)
{
    return model != NULL ? stored_datum(write_model, model) : return_null(call);
}
