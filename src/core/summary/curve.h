/*
 * Summary functions of distance, such as K and G.
 *
 * A plan fixes the distances, the corrections and whatever depends on the region alone. It then
 * estimates the curve of the observed pattern, and of any other pattern in that region, from any
 * number of threads at once.
 *
 * To add a summary function, define a Statistic, declare it in statistics.h, and list it in
 * envelope/envelope.c.
 */
#ifndef CORE_SUMMARY_CURVE_H
#define CORE_SUMMARY_CURVE_H

#include "core/base/words.h"
#include "core/geometry/place_grid.h"
#include "core/pairs/bins.h"
#include "core/pattern/pattern.h"

#define CURVE_DEFAULT_STEPS 512
#define CURVE_MAX_STEPS 100000
#define CURVE_MAX_CORRECTIONS 4

typedef enum Correction
{
    CORRECTION_NONE,
    CORRECTION_BORDER,
    CORRECTION_ISOTROPIC,
    CORRECTION_TRANSLATION,
    CORRECTION_KAPLAN_MEIER,
    CORRECTION_HANISCH
} Correction;

typedef struct Statistic Statistic;

/* Where the inhomogeneous functions get the intensity from; see model/intensity_source.h. */
typedef struct IntensitySource IntensitySource;

struct IntensitySource
{
    /*
     * At each point, or NaN where it has none. The points are all of one type if `type` is not
     * NULL. Called from several threads at once.
     */
    Status (*at_points)(Job *job, const void *data, const Pattern *points, const char *type,
                        double *intensities);
    const void *data;

    /* Unless NULL, the intensity is of all these points together, and a type has its share of it.
     */
    const Pattern *population;

    /*
     * Unless NULL, `data` was estimated from the observed points. This replaces it by the same
     * estimate from other points, which it keeps, so that a simulation errs as the data do.
     */
    Status (*estimate_anew)(Job *job, const Pattern *points, IntensitySource *source);
    const void *recipe; /* that function's own */

    const struct KernelIntensity *kernel; /* if it is a kernel estimate from the points */
};

/* What the user asked for. NaN and NULL choose the default. */
typedef struct CurveRequest
{
    const Statistic *statistic;
    double rmax;
    size_t steps;
    const double *r;
    size_t r_count;
    const char *corrections; /* 'best', 'all' or a comma-separated list */
    const char *from_type, *to_type;
    double bandwidth; /* of the pair correlation function's kernel */
    double spacing;   /* of the empty-space function's test locations */
    double
        repeats; /* how many patterns the plan will serve, which tells what is worth tabulating */
    IntensitySource intensity; /* required by a statistic with OPTION_INTENSITY */
    bool renormalise;
    const struct Features *features; /* unless NULL, G, F and J measure to these; see foxall.h */
    bool pooled;                     /* the mean of the cross-type K in both directions */
    int test_function;               /* a value of test_function_words */
} CurveRequest;

/* The points that distances are measured from and to. */
typedef struct CurveSubject
{
    Pattern from, to;
    bool same;                 /* whether they are the same points */
    const uint32_t *from_rows; /* if `from` is a part of `to`, its rows there; otherwise NULL */
    const Domain *domain;      /* unless NULL, `from` and any test locations are those in it */
    const Box *extent;         /* unless NULL, all the points lie in it */
} CurveSubject;

typedef struct CurvePlan
{
    CurveRequest request;
    const Region *region;
    size_t count;
    const double *r;
    DistanceBins bins; /* whose edges are r */
    double intensity;  /* of the observed points that are measured to */
    double *theo;      /* for a Poisson process of the observed intensity */
    size_t correction_count;
    Correction corrections[CURVE_MAX_CORRECTIONS];
    const void *prepared; /* the statistic's own */
} CurvePlan;

/* The parts of a request that only some statistics have a use for. */
typedef enum CurveOption
{
    OPTION_BANDWIDTH = 1,
    OPTION_SPACING = 2,
    OPTION_INTENSITY = 4,
    OPTION_POOLED = 8,
    OPTION_TEST_FUNCTION = 16
} CurveOption;

/* Which points a statistic is given. */
typedef enum SubjectKind
{
    SUBJECT_CHOSEN_TYPES, /* those of from_type and of to_type, or all */
    SUBJECT_ALL_TYPED,    /* all that have a type; it looks the request's types up itself */
    SUBJECT_ALL_MARKED
} SubjectKind;

struct Statistic
{
    const char *name;
    unsigned options; /* CurveOption */
    SubjectKind subject;

    /* The first is the best, and 'all' gives them in this order. */
    const Word *corrections;

    /* Whether to_type without from_type means that type's points alone, or is an error. */
    bool takes_to_type_alone;

    /* Its variance differs so between distances that the noisiest would decide a deviation. */
    bool is_erratic;

    /* NULL for that of pairs. The intensity is that of the points measured to, and may be 0. */
    double (*default_rmax)(const Region *region, double intensity);
    double (*theo)(double r, double intensity); /* or NULL, if `prepare` fills it in */

    /* The same two in a box. A statistic without them refuses a three-dimensional pattern. */
    double (*default_rmax_3d)(Cuboid cuboid, double intensity);
    double (*theo_3d)(double r, double intensity);

    /* Optional. Sets plan->prepared, given the observed points. */
    Status (*prepare)(Job *job, const CurveSubject *observed, CurvePlan *plan);

    /*
     * Writes plan->count estimates for each correction in turn. They start as NaN, and stay so
     * where the points are too few.
     */
    Status (*estimate)(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                       double *estimates);
};

CurveRequest curve_request_default(const Statistic *statistic);

/* Whether the curve depends on types or marks, and not on the places alone. */
bool curve_reads_attributes(const CurveRequest *request);

/* Whether the curve is that of one type with itself, whatever other points there are. */
bool curve_is_of_one_type(const CurveRequest *request);

/* Whether it measures from one type to another, or to all. */
bool curve_is_between_types(const CurveRequest *request);

Status curve_plan(Job *job, const Pattern *observed, const CurveRequest *request, CurvePlan *plan);

/* `estimates` needs room for correction_count * count. */
Status curve_estimate(Job *job, const CurvePlan *plan, const Pattern *pattern, double *estimates);

/* The same, measuring only from the points or test locations in a domain, to points anywhere. */
Status curve_estimate_within(Job *job, const CurvePlan *plan, const Pattern *pattern,
                             const Domain *domain, double *estimates);

const char *curve_correction_name(const CurvePlan *plan, size_t position);

bool curve_has_correction(const CurvePlan *plan, Correction correction);

#endif
