#include "core/partial/partial.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/pattern/lonlat_points.h"
#include "core/pattern/region_format.h"

#define USUAL_BATCH 32768

/* The globe and the centre, with which a stored projection begins. */
#define PLANE_BYTES (5 * sizeof(double))

size_t
partial_setting_count(const PartialKind *kind)
{
    size_t count = 0;

    while (count < PARTIAL_MAX_SETTINGS && kind->setting_names[count] != NULL)
        count++;
    return count;
}

/* ---- Points ---- */

Status
partial_begin(Job *job, const PartialKind *kind, const Region *region, const double *settings,
              const Shape *tile, Partial *partial)
{
    ByteWriter measure = {0}, writer = {0};

    region_write(&measure, region);
    TRY(ALLOCATE(job, writer.data, measure.position));
    region_write(&writer, region);
    *partial = (Partial){.kind = kind,
                         .stored_region = {.data = writer.data, .length = writer.position},
                         .region = region,
                         .batch = USUAL_BATCH};
    for (size_t i = 0; i < partial_setting_count(kind); i++)
        partial->settings[i] = isnan(settings[i]) ? NAN : settings[i] + 0.0;
    if (tile != NULL)
        partial->tile = *tile;
    return kind->begin(job, partial);
}

Status
partial_add(Job *job, Partial *partial, double *x, double *y, size_t count)
{
    Points flat;

    TRY(points_onto_plane(job, partial->region, &(Points){count, x, .y = y}, &flat));
    TRY(partial->kind->add(job, partial, &flat));
    if (partial->region->projection != NULL)
    {
        job_free(job, flat.x);
        job_free(job, flat.y);
    }
    return job_poll(job);
}

Status
partial_keep_inside(Job *job, Partial *partial, Points *points)
{
    double *x = (double *) points->x, *y = (double *) points->y;
    double *longitudes = (double *) points->longitudes, *latitudes = (double *) points->latitudes;
    size_t kept = 0;

    for (size_t i = 0; i < points->count; i++)
    {
        TRY(job_poll_step(job, i));
        if (!region_contains(partial->region, x[i], y[i]))
            continue;
        x[kept] = x[i];
        y[kept] = y[i];
        if (longitudes != NULL)
        {
            longitudes[kept] = longitudes[i];
            latitudes[kept] = latitudes[i];
        }
        kept++;
    }
    partial->count += kept;
    partial->outside += points->count - kept;
    points->count = kept;
    return (partial->count | partial->outside) > INT64_MAX ? partial_overflow(job) : STATUS_SUCCESS;
}

Status
partial_settle(Job *job, Partial *partial)
{
    return partial->kind->settle != NULL ? partial->kind->settle(job, partial) : STATUS_SUCCESS;
}

void
partial_warn_of_outside(Job *job, const Partial *partial)
{
    if (partial->outside > 0)
        job_warn(job, NULL, "dropped %llu of %llu points, which lie outside the region",
                 (unsigned long long) partial->outside,
                 (unsigned long long) partial->outside + partial->count);
}

/* ---- Merging ---- */

/* With as few digits as tell it from its neighbours. */
static const char *
spell_setting(double value, const Word *words, char text[static 32])
{
    if (words != NULL)
        return word_name(words, (int) value);
    for (int digits = 15; digits <= 17; digits++)
        if (snprintf(text, 32, "%.*g", digits, value) > 0 && strtod(text, NULL) == value)
            return text;
    return "NULL";
}

Status
partial_compare_settings(Job *job, const Partial *partial, const double *settings,
                         const char *whose)
{
    const double *own = partial->settings;
    char first[32], second[32];

    for (size_t i = 0; i < partial_setting_count(partial->kind); i++)
        if (own[i] != settings[i] && !(isnan(own[i]) && isnan(settings[i])))
            return job_fail(job, STATUS_INVALID_ARGUMENT, "%s differ in %s: %s and %s", whose,
                            partial->kind->setting_names[i],
                            spell_setting(own[i], partial->kind->setting_words[i], first),
                            spell_setting(settings[i], partial->kind->setting_words[i], second));
    return STATUS_SUCCESS;
}

static int
order_of_bytes(ByteReader a, ByteReader b)
{
    if (a.length != b.length)
        return a.length < b.length ? -1 : 1;
    return memcmp(a.data, b.data, a.length);
}

static bool
have_same_plane(ByteReader *a, ByteReader *b)
{
    const uint8_t *first = read_bytes(a, PLANE_BYTES), *second = read_bytes(b, PLANE_BYTES);

    return first != NULL && second != NULL ? memcmp(first, second, PLANE_BYTES) == 0
                                           : first == second;
}

/* Not by the projected polygons, since sines round differently from one C library to the next. */
static Status
compare_regions(Job *job, ByteReader a, ByteReader b)
{
    Shape first, second;

    TRY(shape_read(job, &a, &first));
    TRY(shape_read(job, &b, &second));
    if (first.srid != second.srid)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the partials differ in SRID: %d and %d",
                        first.srid, second.srid);
    if (!shape_equal(&first, &second))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Give every partial the whole region, not its own part of it.",
                             "the partials differ in their region");
    if (!have_same_plane(&a, &b))
        return job_fail_hint(job, STATUS_INVALID_ARGUMENT,
                             "Check that spatial_ref_sys is the same wherever they were made.",
                             "the partials differ in what SRID %d means", first.srid);
    shape_free(job, &first);
    shape_free(job, &second);
    return STATUS_SUCCESS;
}

/* Of two spellings of one region the lesser is kept, so that the order does not matter. */
static Status
merge_regions(Job *job, Partial *into, ByteReader other)
{
    int order = order_of_bytes(into->stored_region, other);
    uint8_t *copy;

    if (order != 0)
        TRY(compare_regions(job, into->stored_region, other));
    if (order <= 0)
        return STATUS_SUCCESS;
    TRY(ALLOCATE(job, copy, other.length));
    into->stored_region =
        (ByteReader){memcpy(copy, other.data, other.length), .length = other.length};
    return STATUS_SUCCESS;
}

Status
partial_merge(Job *job, Partial *into, const Partial *other)
{
    if (into->kind != other->kind)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the partials differ in kind: %s and %s",
                        into->kind->aggregate, other->kind->aggregate);
    TRY(merge_regions(job, into, other->stored_region));
    TRY(partial_compare_settings(job, into, other->settings, "the partials"));
    if (into->kind->has_tile && !shape_equal(&into->tile, &other->tile))
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the rows of one partial differ in tile");
    if (other->count > INT64_MAX - into->count || other->outside > INT64_MAX - into->outside)
        return partial_overflow(job);
    TRY(into->kind->merge(job, into, other));
    into->count += other->count;
    into->outside += other->outside;
    return STATUS_SUCCESS;
}

Status
partial_index_region(Job *job, Partial *partial)
{
    ByteReader reader = partial->stored_region;

    return region_read(job, &reader, reader.length, &partial->region);
}

Status
partial_check_kind(Job *job, const Partial *partial, const PartialKind *kind)
{
    if (partial->kind != kind)
        return job_fail(job, STATUS_INVALID_ARGUMENT, "the partial must come from %s, not from %s",
                        kind->aggregate, partial->kind->aggregate);
    return STATUS_SUCCESS;
}

/* ---- Sums that are one array ---- */

Status
sums_begin(Job *job, Partial *partial, size_t count)
{
    partial->sum_count = count;
    return ALLOCATE_ZEROED(job, partial->sums, count);
}

void
sums_write(ByteWriter *writer, const Partial *partial)
{
    write_unsigned(writer, partial->sum_count, 8);
    stored_write_array(writer, partial->sums, partial->sum_count, sizeof *partial->sums);
}

Status
sums_read(Job *job, ByteReader *reader, Partial *partial)
{
    const uint64_t *sums;

    partial->sum_count = read_unsigned(reader, 8);
    TRY(READ_ARRAY(job, reader, sums, partial->sum_count));
    partial->sums = (uint64_t *) sums;
    return STATUS_SUCCESS;
}

Status
sums_merge(Job *job, Partial *into, const Partial *other)
{
    bool overflow = false;

    if (into->sum_count != other->sum_count)
        return job_fail(job, STATUS_INVALID_ARGUMENT,
                        "the partials differ in their grid: %zu and %zu sums", into->sum_count,
                        other->sum_count);
    for (size_t i = 0; i < into->sum_count; i++)
    {
        TRY(job_poll_step(job, i));
        overflow |= __builtin_add_overflow(into->sums[i], other->sums[i], &into->sums[i]);
    }
    return overflow ? partial_overflow(job) : STATUS_SUCCESS;
}
