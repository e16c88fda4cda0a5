/*
 * Sums of edge weights over the ordered pairs of a subject, by distance. K and the pair correlation
 * function are both read off these.
 *
 * Most pairs have weight 1. So all pairs are counted first, each once, and then a second walk from
 * the points near the boundary adds what their weights exceed 1 by.
 */
#ifndef CORE_SUMMARY_PAIR_SUMS_H
#define CORE_SUMMARY_PAIR_SUMS_H

#include "core/pairs/edge_weights.h"
#include "core/summary/curve.h"

/* For a smoother: the sums of w, w u and w u^2, where u is the distance less its bin's edge. */
#define PAIR_MOMENTS 4 /* the last is unused, and aligns them */

/* What stays the same for all patterns of a curve's plan. */
typedef struct PairBinning
{
    DistanceBins bins;
    const double *moment_edges; /* count + 1 of them if moments are wanted; otherwise NULL */
    ShiftedSteps shifted;       /* unless its shift is 0, a quicker way to the same bins */
    bool per_sphere; /* with moments and no values: w is over the area of the pair's sphere */
    OverlapTable overlaps;
} PairBinning;

/* Tabulates the overlaps up to this distance, if the plan needs them. */
Status pair_binning_prepare(Job *job, const CurvePlan *plan, const CurveSubject *observed,
                            double reach, PairBinning *binning);

/* What each pair counts for before its edge weight, made from a number at each of its points. */
typedef struct PairValues
{
    /* Must give the same for its two numbers in either order. NULL makes every pair count 1. */
    void (*combine)(double first, const double *second, const uint32_t *rows, size_t count,
                    double *values);
    const double *from, *to;
} PairValues;

/* The usual way to combine. */
void multiply_values(double first, const double *second, const uint32_t *rows, size_t count,
                     double *values);

typedef struct PairSums
{
    const PairBinning *binning;
    const CurveSubject *subject;
    PairIndex to, from; /* `from` only if it is other points */
    size_t width;       /* of any sums: one, or PAIR_MOMENTS, for each bin */
    PairValues values;

    /* Optional, for each point: a pair is binned by its distance times the mean of its two scales.
     */
    const double *scales;

    size_t type_count;      /* 1 unless the sums are split by type */
    uint32_t *type_offsets; /* then, for each point in the index, where its type's bins begin */

    double *capped; /* unless NULL, weights at their cap are counted here, and raise no warning */

    /*
     * Unless NULL, the one call of pair_sums_compute adds here: `width` sums for each first point.
     * The subject's first points must then not be the `same` as its second.
     */
    double *by_first_point;

    double *uncorrected; /* these two are computed when first needed */
    double *boundary_distances;
} PairSums;

/* `scales` may be NULL; otherwise the subject must be one set of points, and the scales positive.
 */
Status pair_sums_begin(Job *job, const PairBinning *binning, const CurveSubject *subject,
                       const double *scales, PairSums *pairs);

/*
 * Before any sums are computed, without values or scales, for one set of points that all have
 * types: makes the sums those of each first type in turn, and within that of each second type.
 */
Status pair_sums_split_by_type(Job *job, PairSums *pairs);

/* For the sums that are computed from now on. */
void pair_sums_set_values(Job *job, PairSums *pairs, PairValues values);

/*
 * Writes `width` sums. For the border correction a pair is taken out again in the bin in which its
 * first point leaves the sample, so that the running total is the count over the points still in.
 */
Status pair_sums_compute(Job *job, PairSums *pairs, Correction correction, double *sums);

/* Of the first points, in their pattern's order, and no greater than twice the walk's radius. */
Status pair_sums_boundary_distances(Job *job, PairSums *pairs, const double **distances);

/* A walk's `beyond`, for the pairs that the isotropic or the border correction concerns. */
Status pair_sums_corrected_beyond(Job *job, PairSums *pairs, Correction correction,
                                  double **result);

void pair_sums_end(Job *job, PairSums *pairs);

void warn_of_capped_weights(Job *job);

/* The finer the table of overlaps, the more look-ups it takes to pay for it. */
double expected_look_ups(const Region *region, double reach, double all_pairs, double close_pairs);

/* In a box, half its shortest side: a quarter often holds no pair. */
double default_pair_rmax_3d(Cuboid cuboid, double intensity);

/* The number of ordered pairs that the estimators divide by; 0 if there are too few points. */
double subject_pair_count(const CurveSubject *subject);

/*
 * Adds each weight, less the part that is `counted` already, times its value if there are values,
 * to its bin's sums. Gives the number of weights at their cap. For pair_sums.c alone.
 */
SIMD_DECLARE(size_t, add_weights, const PairBinning *binning, const Neighbours *batch,
             const uint32_t *bins, double *weights, double counted, const double *values,
             double *sums);

#endif
