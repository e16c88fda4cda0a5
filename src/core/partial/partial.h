/*
 * A partial: the sums of a statistic over some of the points in a region, to be merged with those
 * over others. Sums are integers, so merging is associative and commutative bit for bit.
 *
 * What is summed is the business of a kind, which is one row of the table in partial_format.c. A
 * partial that takes points or is merged into keeps one job all its life, so scratch must be freed.
 */
#ifndef CORE_PARTIAL_PARTIAL_H
#define CORE_PARTIAL_PARTIAL_H

#include "core/base/words.h"
#include "core/pattern/pattern_format.h"

#define PARTIAL_MAX_SETTINGS 4

typedef struct Partial Partial;

typedef struct PartialKind
{
    uint32_t tag;          /* stored */
    const char *aggregate; /* the SQL name of what makes it */

    /* Up to the first NULL. A setting is finite, or NaN for one that was left to its default. */
    const char *setting_names[PARTIAL_MAX_SETTINGS];
    const Word *setting_words[PARTIAL_MAX_SETTINGS]; /* for those that stand for words */
    bool has_tile;                                   /* one more setting, which is a polygon */

    /* Checks the settings against the region, and makes the sums of no points. */
    Status (*begin)(Job *job, Partial *partial);

    /* The points are on the plane, in any order. partial_keep_inside sorts out and counts them. */
    Status (*add)(Job *job, Partial *partial, Points *points);

    /* Optional: completes the sums from what `add` has left in `own`. More points may follow. */
    Status (*settle)(Job *job, Partial *partial);

    void (*write)(ByteWriter *writer, const Partial *partial);

    /* Checks the settings and the sums as far as it can without the region. */
    Status (*read)(Job *job, ByteReader *reader, Partial *partial);

    /* Optional: the other checks, with the region, for a value that comes from outside. */
    Status (*verify)(Job *job, const Partial *partial);

    /* May change the arrays of `into` where they lie, and copies what it keeps of the other. */
    Status (*merge)(Job *job, Partial *into, const Partial *other);
} PartialKind;

struct Partial
{
    const PartialKind *kind;
    uint64_t count, outside; /* of the points in the region, and of the others */

    ByteReader stored_region; /* as region_write gives it, which is all that merging needs */
    const Region *region;     /* NULL after partial_read, until partial_index_region */

    double settings[PARTIAL_MAX_SETTINGS];
    Shape tile; /* canonical, in the user's coordinates */

    size_t sum_count; /* for the kinds whose sums are one array */
    uint64_t *sums;
    void *own;    /* whatever else the kind keeps */
    size_t batch; /* how many points are best added at once */
};

size_t partial_setting_count(const PartialKind *kind);

/* Of no points. It keeps the region and the tile, which is NULL unless the kind has one. */
Status partial_begin(Job *job, const PartialKind *kind, const Region *region,
                     const double *settings, const Shape *tile, Partial *partial);

/* Takes finite points in the user's coordinates, and overwrites them. Only after partial_begin. */
Status partial_add(Job *job, Partial *partial, double *x, double *y, size_t count);

/* Comes between adding points and any use of the sums. */
Status partial_settle(Job *job, Partial *partial);

/* Fails, and names the difference, unless kind, region and settings agree. */
Status partial_merge(Job *job, Partial *into, const Partial *other);

/* The same for the settings alone. `whose` are the things that disagree. */
Status partial_compare_settings(Job *job, const Partial *partial, const double *settings,
                                const char *whose);

Status partial_index_region(Job *job, Partial *partial);

/* Fails unless it is of this kind. */
Status partial_check_kind(Job *job, const Partial *partial, const PartialKind *kind);

void partial_warn_of_outside(Job *job, const Partial *partial);

/* ---- For the kinds ---- */

/* Drops the points outside the region from the arrays that `add` was given, and counts both. */
Status partial_keep_inside(Job *job, Partial *partial, Points *points);

/* For sums that are one array. */
Status sums_begin(Job *job, Partial *partial, size_t count);
void sums_write(ByteWriter *writer, const Partial *partial);
Status sums_read(Job *job, ByteReader *reader, Partial *partial);
Status sums_merge(Job *job, Partial *into, const Partial *other);

#define partial_overflow(job)                                                                      \
    job_fail(job, STATUS_LIMIT_EXCEEDED, "the partial has too many points for its sums to hold")

#endif
