/* Envelopes and Monte Carlo tests of summary functions. */
#include "pg/types/curve.h"

#include "core/envelope/verdict.h"
#include "core/model/raster_intensity.h"
#include "pg/runtime/stored.h"
#include "pg/runtime/test_result.h"
#include "pg/types/pattern.h"

#define DEFAULT_NSIM 99

typedef struct EnvelopeRequest
{
    CurveRequest curve;
    NullKind null_kind;
    Elements patterns;
    size_t nsim;
    Random random;
    bool two_stage;
} EnvelopeRequest;

static void
refuse_option(const char *name, const char *reason)
{
    raise_invalid(errmsg("%s cannot be given %s", name, reason));
}

/* Both functions have one purpose, so that a seed gives a test the curves of its envelope. */
static EnvelopeRequest
arg_envelope_request(Call *call)
{
    EnvelopeRequest request = {.curve = arg_statistic_request(call, "L"),
                               .null_kind =
                                   arg_word(call, "null_model", null_kind_words, NULL_AUTO),
                               .patterns = arg_elements(call, "patterns"),
                               .nsim = arg_integer(call, "nsim", 1, MAX_SIMULATIONS, DEFAULT_NSIM),
                               .random = arg_random(call, "pp_envelope")};

    if (arg_given(call, "model") && arg_given(call, "patterns"))
        refuse_option("model", "together with patterns");
    if (request.null_kind != NULL_AUTO && request.null_kind != NULL_CSR &&
        (arg_given(call, "model") || arg_given(call, "patterns")))
        refuse_option("null_model", "together with model or patterns");
    if (arg_given(call, "patterns"))
    {
        if (request.patterns.count == 0)
            raise_invalid(errmsg("patterns must hold at least one pattern"));
        if (request.nsim != DEFAULT_NSIM && request.nsim != request.patterns.count)
            raise_invalid(
                errmsg("nsim is %zu, but patterns holds %zu", request.nsim, request.patterns.count),
                errhint("Leave nsim out; all the patterns are used."));
        request.nsim = request.patterns.count;
    }
    request.two_stage = arg_declared(call, "two_stage") && arg_bool(call, "two_stage", false);
    request.curve.repeats = pow((double) request.nsim + 1, request.two_stage ? 2 : 1);
    return request;
}

static const ByteReader *
stored_patterns(const Elements *patterns)
{
    ByteReader *stored = palloc(patterns->count * sizeof *stored);

    for (size_t i = 0; i < patterns->count; i++)
    {
        if (patterns->nulls[i])
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("patterns must not contain NULL"));
        stored[i] = stored_reader(patterns->values[i]);
    }
    return stored;
}

static NullModel
choose_null_model(Call *call, const Pattern *pattern, const Model *model,
                  const RasterBand *intensity, const EnvelopeRequest *request)
{
    NullModel null;

    if (model != NULL)
        call_check(call, null_model_of_fit(call->job, pattern, model, &request->curve, &null));
    else if (request->patterns.count > 0)
        null = null_model_of_stored(pattern, stored_patterns(&request->patterns));
    else if (intensity != NULL && request->curve.intensity.kernel == NULL &&
             request->null_kind != NULL_LABELS && request->null_kind != NULL_SHIFT)
        call_check(call,
                   null_model_of_band(call->job, pattern, intensity,
                                      request->null_kind == NULL_AUTO, &request->curve, &null));
    else
        call_check(call, null_model_of_kind(call->job, pattern, request->null_kind, &request->curve,
                                            &null));
    return null;
}

static void
prepare_envelope(Call *call, const Pattern **pattern, EnvelopeRequest *request, Envelope *envelope)
{
    const Model *model = arg_model_for(call, pattern);
    bool is_overruled = arg_given(call, "intensity") || arg_given(call, "sigma");
    const RasterBand *intensity =
        arg_intensity_source(call, *pattern, is_overruled ? NULL : model, &request->curve);
    Pattern points;

    if (intensity != NULL && request->null_kind == NULL_AUTO)
    {
        call_check(call, points_of_intensity(call->job, NULL, *pattern, &request->curve, &points));
        call_check(call, recognise_kernel_estimate(call->job, &points, &request->curve.intensity));
    }
    *envelope = (Envelope){.nsim = request->nsim,
                           .random = request->random,
                           .null_is_named = request->null_kind != NULL_AUTO,
                           .two_stage = request->two_stage};
    call_check(call, curve_plan(call->job, *pattern, &request->curve, &envelope->plan));
    envelope->null = choose_null_model(call, *pattern, model, intensity, request);
}

SQL_FUNCTION(pp_envelope)
{
    EnvelopeRequest request = arg_envelope_request(call);
    BandKind kind = arg_word(call, "kind", band_kind_words, BAND_POINTWISE);
    double alpha = arg_finite(call, "alpha", NAN);
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    Envelope curves;
    Band band;

    call_check(call, band_check_level(call->job, kind, alpha, request.nsim));
    if (pattern == NULL)
        return return_no_rows(call);
    prepare_envelope(call, &pattern, &request, &curves);
    call_check(call, envelope_band(call->job, &curves, kind, alpha, &band));

    Rows *rows = rows_begin(call);

    for (size_t k = 0; k < curves.set.count; k++)
    {
        double columns[BAND_COLUMNS];

        band_row(&curves.set, curves.plan.theo, &band, k, columns);
        for (size_t i = 0; i < BAND_COLUMNS; i++)
            row_float(rows, columns[i]);
        row_end(rows);
    }
    return rows_end(rows);
}

SQL_FUNCTION(pp_envelope_test)
{
    EnvelopeRequest request = arg_envelope_request(call);
    CurveTest test = arg_word(call, "test", curve_test_words, TEST_AUTO);
    const Pattern *pattern = arg_any_pattern(call, "pattern");
    TestResult result = curve_test_blank(curve_test_for(request.curve.statistic, test));
    Envelope curves;

    if (pattern == NULL)
        return return_test_of_null(call, result, "pattern");
    prepare_envelope(call, &pattern, &request, &curves);
    call_check(call, envelope_test(call->job, &curves, test, &result));
    return return_test(call, &result);
}
