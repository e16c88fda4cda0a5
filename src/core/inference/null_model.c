#include "core/inference/null_model.h"

#include "core/pattern/pattern_format.h"
#include "core/simulate/sampler.h"

/* ---- Complete spatial randomness ---- */

static Status
draw_uniform(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    (void) number;
    return simulate_uniform(job, null->source, null->observed->points.count, random, pattern);
}

static Status
draw_poisson(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    (void) number;
    return simulate_poisson(job, null->source, pattern_intensity(null->observed), random, pattern);
}

Status
null_model_of_csr(Job *job, const Pattern *observed, bool count_is_fixed, NullModel *null)
{
    Sampler *sampler;

    TRY(ALLOCATE(job, sampler, 1));
    *null = (NullModel){.observed = observed,
                        .source = sampler,
                        .draw = count_is_fixed ? draw_uniform : draw_poisson,
                        .is_csr = true,
                        .is_fitted = !count_is_fixed};
    return sampler_build(job, observed->region, sampler);
}

Status
borrow_attributes(Job *job, const Pattern *observed, Random *random, Pattern *drawn)
{
    const Points *given = &observed->points;
    size_t count = given->count > 0 ? drawn->points.count : 0;
    uint32_t *rows, *types;
    double *marks;

    TRY(ALLOCATE(job, rows, count));
    TRY(ALLOCATE(job, types, count));
    TRY(ALLOCATE(job, marks, count));
    if (count == given->count)
        TRY(random_permutation(job, random, rows, count));
    for (size_t i = 0; i < count; i++)
    {
        size_t row = count == given->count ? rows[i] : random_below(random, given->count);

        TRY(job_poll_step(job, i));
        types[i] = pattern_type(observed, row);
        marks[i] = pattern_mark(observed, row);
    }
    job_free(job, rows);
    drawn->labels = observed->labels;
    drawn->points.types = given->types != NULL ? types : NULL;
    drawn->points.marks = given->marks != NULL ? marks : NULL;
    return STATUS_SUCCESS;
}

/* ---- The user's own patterns ---- */

static Status
draw_stored(Job *job, const NullModel *null, size_t number, Random *random, Pattern *pattern)
{
    ByteReader reader = ((const ByteReader *) null->source)[number];
    const Region *region = null->observed->region;

    (void) random;
    TRY(pattern_read(job, &reader, pattern));
    if (pattern_srid(pattern) != region->shape.srid)
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Bring both into one system with ST_Transform.",
                             "mixed SRIDs: %d for element %zu of patterns but %d for the pattern",
                             pattern_srid(pattern), number + 1, region->shape.srid);
    if (!shape_equal(&pattern->region->shape, &region->shape))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT, "Make them in pp_region(pattern).",
                             "element %zu of patterns has another region than the pattern",
                             number + 1);
    pattern->region = region;
    return STATUS_SUCCESS;
}

NullModel
null_model_of_stored(const Pattern *observed, const ByteReader *patterns)
{
    return (NullModel){.observed = observed, .source = patterns, .draw = draw_stored};
}
