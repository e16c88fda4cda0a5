/*
 * The points that a conditional intensity is conditioned on, in a grid of cells that takes
 * insertions and removals. While it is not being changed, any number of threads may read it.
 *
 * Cells share the buckets of a table whose size follows the count, so an empty box costs nothing.
 * An evaluation does not poll: it takes a few nanoseconds for each point within reach. Loops of
 * them call configuration_poll.
 */
#ifndef CORE_INTERACTION_CONFIGURATION_H
#define CORE_INTERACTION_CONFIGURATION_H

#include "core/interaction/interaction.h"

#define BUCKET_SLOTS 4
#define CROWDED_DEPTH 16
#define NOBODY UINT32_MAX

/* Empty slots are infinitely far away. Only the first bucket of a chain has any. */
typedef struct Bucket
{
    double x[BUCKET_SLOTS], y[BUCKET_SLOTS];
    uint32_t points[BUCKET_SLOTS];
    uint16_t count, depth; /* how many buckets follow, up to CROWDED_DEPTH */
    uint32_t next;         /* 0 ends the chain */
} Bucket;

struct Configuration
{
    const Interaction *interaction; /* may be swapped for one that differs in θ alone */
    const Region *window;           /* holds the points, and bounds their Dirichlet cells */
    Box box;
    double area, tolerance;
    uint32_t *own_types; /* the interaction's number for each label; NULL if it is untyped */

    size_t count, capacity;
    double *x, *y;
    uint32_t *types;      /* positions in the labels that it was begun with */
    uint32_t *neighbours; /* of each point in each piece, if the family counts them */

    double per_side, last_column, last_row;
    size_t stride, table_size; /* the cell's bucket is (row × stride + column) mod table_size */
    size_t bucket_count, bucket_capacity;
    uint32_t spare_bucket;
    Bucket *buckets;
    bool is_costly; /* an evaluation may take milliseconds */
};

/* A place at which to evaluate, with up to two of the points taken to be absent. */
struct Probe
{
    double x, y;
    uint32_t type; /* as the configuration's; ignored by an untyped interaction */
    uint32_t left_out[2];
};

static inline Probe
probe_at(double x, double y, uint32_t type)
{
    return (Probe){x, y, type, {NOBODY, NOBODY}};
}

/* For λ(x_i | x without x_i). */
static inline Probe
probe_of_point(const Configuration *configuration, size_t i)
{
    return (Probe){
        configuration->x[i], configuration->y[i], configuration->types[i], {(uint32_t) i, NOBODY}};
}

/*
 * An empty one, for about `expected` points in the window; it grows as needed. The window and the
 * interaction, which is complete, are kept by reference. If it is typed, it must know all the
 * labels.
 */
Status configuration_begin(Job *job, const Interaction *interaction, const Region *window,
                           const Labels *labels, double expected, Configuration *configuration);

/* The points keep their positions and the numbers of their types. */
Status configuration_of_pattern(Job *job, const Interaction *interaction, const Pattern *pattern,
                                Configuration *configuration);

void configuration_free(Job *job, Configuration *configuration);

/* The new point is the last. */
Status configuration_insert(Job *job, Configuration *configuration, double x, double y,
                            uint32_t type);

/* The last point takes its position. */
void configuration_remove(Configuration *configuration, size_t point);

Status configuration_move(Job *job, Configuration *configuration, size_t point, const Probe *to);

/* For a loop of evaluations or changes. It asks at every step only if they can be slow. */
static inline Status
configuration_poll(Job *job, const Configuration *configuration, size_t step)
{
    return configuration->is_costly || step % 64 == 0 ? job_poll(job) : STATUS_SUCCESS;
}

/* Writes `term_count` statistics and gives the offset. Inside a hard core they mean nothing. */
static inline double
configuration_statistics(const Configuration *configuration, const Probe *probe, double *statistics)
{
    const Interaction *interaction = configuration->interaction;

    statistics[0] = 0; /* so there must be room for one even without terms */
    for (size_t k = 1; k < interaction->term_count; k++)
        statistics[k] = 0;
    return interaction->family->statistics(configuration, probe, statistics);
}

/* log λ(u | x) less the log trend, at the interaction's own θ. */
static inline double
configuration_log_factor(const Configuration *configuration, const Probe *probe)
{
    double statistics[MAX_INTERACTION_TERMS];
    double offset = configuration_statistics(configuration, probe, statistics);

    return offset > -INFINITY
               ? interaction_log_factor(configuration->interaction, offset, statistics)
               : offset;
}

/* The factor itself, for batches that cannot fail: NaN at once if the job's next poll will. */
static inline double
configuration_factor(const Job *job, const Configuration *configuration, const Probe *probe)
{
    return configuration->is_costly && job_is_stopping(job)
               ? NAN
               : exp(configuration_log_factor(configuration, probe));
}

/* ---- Searching ---- */

/* The cells that meet a box, as runs of buckets. No bucket is in it twice. */
typedef struct CellWindow
{
    size_t first, columns, rows;
} CellWindow;

static inline size_t
configuration_column(const Configuration *configuration, double x)
{
    return (size_t) (int64_t) clamp((x - configuration->box.xmin) * configuration->per_side, 0,
                                    configuration->last_column);
}

static inline size_t
configuration_row(const Configuration *configuration, double y)
{
    return (size_t) (int64_t) clamp((y - configuration->box.ymin) * configuration->per_side, 0,
                                    configuration->last_row);
}

static inline CellWindow
configuration_window(const Configuration *configuration, Box box)
{
    size_t left = configuration_column(configuration, box.xmin);
    size_t bottom = configuration_row(configuration, box.ymin);
    CellWindow window = {bottom * configuration->stride + left,
                         configuration_column(configuration, box.xmax) - left + 1,
                         configuration_row(configuration, box.ymax) - bottom + 1};

    if (window.columns > configuration->stride ||
        window.rows * configuration->stride > configuration->table_size)
        return (CellWindow){0, configuration->table_size, 1};
    return window;
}

/* Gives false to end the search. */
typedef bool (*BucketVisitor)(void *context, const Bucket *bucket);

/* Visits every bucket with a point in the box, and others. Gives false if the visitor ended it. */
static inline __attribute__((always_inline)) bool
configuration_visit(const Configuration *configuration, Box box, BucketVisitor visit, void *context)
{
    CellWindow window = configuration_window(configuration, box);

    for (size_t row = 0; row < window.rows; row++, window.first += configuration->stride)
        for (size_t column = 0; column < window.columns; column++)
        {
            size_t number = (window.first + column) & (configuration->table_size - 1);

            do
            {
                if (!visit(context, &configuration->buckets[number]))
                    return false;
                number = configuration->buckets[number].next;
            } while (number != 0);
        }
    return true;
}

/* Gives false to end the search. */
typedef bool (*NearVisitor)(void *context, uint32_t point, double distance_squared);

/* Visits the points within `radius` of the probe, ties included, except those it leaves out. */
bool configuration_near(const Configuration *configuration, const Probe *probe, double radius,
                        NearVisitor visit, void *context);

/* How many there are. */
size_t configuration_count_near(const Configuration *configuration, const Probe *probe,
                                double radius);

/* The piece of the first argument's ascending radii that a distance is in; `size` beyond them. */
static inline size_t
interaction_piece(const Interaction *interaction, double distance, double tolerance)
{
    return count_below(interaction->values[0], interaction->size, distance - tolerance);
}

#endif
