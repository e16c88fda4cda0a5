/* G, from the points to their nearest neighbours; F, from test locations; and their ratio J. */
#include "core/geometry/nearest.h"
#include "core/summary/nearest_distribution.h"
#include "core/summary/statistics.h"

#define MAX_TEST_LOCATIONS 5e7

/* Whole rows of them can be equally far from a straight feature, so they must be many. */
#define LOCATIONS_FOR_FEATURES 1e6

typedef struct Prepared
{
    PlaceGrid lattice;
    Erosion for_g, for_f;
    BoxPlaces in_box; /* in place of all those, in three dimensions */
} Prepared;

static const Word corrections[] = {{"km", CORRECTION_KAPLAN_MEIER},
                                   {"kaplan-meier", CORRECTION_KAPLAN_MEIER},
                                   {"border", CORRECTION_BORDER},
                                   {"rs", CORRECTION_BORDER},
                                   {"hanisch", CORRECTION_HANISCH},
                                   {"cs", CORRECTION_HANISCH},
                                   {"chiu-stoyan", CORRECTION_HANISCH},
                                   {"none", CORRECTION_NONE},
                                   {"raw", CORRECTION_NONE},
                                   {NULL, 0}};

/* Where a Poisson process's G is within 1e-5 of 1. No points count as one. */
static double
default_rmax(const Region *region, double intensity)
{
    return sqrt(log(1e5) / (M_PI * larger(intensity, 1 / region->area)));
}

static double
poisson_distribution(double r, double intensity)
{
    return -expm1(-intensity * M_PI * r * r);
}

static double
default_rmax_3d(Cuboid cuboid, double intensity)
{
    return ball_radius(log(1e5) / larger(intensity, 1 / volume_of(cuboid)));
}

static double
poisson_distribution_3d(double r, double intensity)
{
    return -expm1(-intensity * ball_volume(r));
}

static double
poisson_j(double r, double intensity)
{
    (void) r;
    (void) intensity;
    return 1;
}

/* ---- Test locations ---- */

/*
 * With N locations and n points, the error of F goes as n^(1/4) N^(-3/4) until it levels off at
 * that of random sampling.
 */
static Status
build_default_lattice(Job *job, const Region *region, size_t points, PlaceGrid *lattice)
{
    return place_grid_build_about(job, region, 3e4 * cbrt((double) points), lattice);
}

static Status
build_given_lattice(Job *job, const Region *region, double spacing, PlaceGrid *lattice)
{
    double width = width_of(region->box), height = height_of(region->box);
    double columns = larger(ceil((width - region->tolerance) / spacing), 1);
    double rows = larger(ceil((height - region->tolerance) / spacing), 1);
    double locations = larger(region->area / (width * height) * columns * rows,
                              region_perimeter(region) / 2 / spacing);

    if (locations > MAX_TEST_LOCATIONS || larger(columns, rows) > MAX_GRID_SIDE)
        return job_fail_hint(job, STATUS_LIMIT_EXCEEDED,
                             "Give a larger spacing, or none for one that is fine enough.",
                             "spacing %g gives more test locations than the limit of %.0f", spacing,
                             MAX_TEST_LOCATIONS);
    return place_grid_build(job, region, (int64_t) columns, (int64_t) rows, lattice);
}

/* ---- Preparing ---- */

static bool
has_enough_points(const CurveSubject *subject)
{
    bool overlap = subject->same || subject->from_rows != NULL;

    return subject->from.points.count > 0 && subject->to.points.count > (overlap ? 1 : 0);
}

/* For Hanisch's correction, as far as the distances of most patterns go. */
static Status
prepare_erosion(Job *job, const CurveSubject *observed, const CurvePlan *plan,
                const PlaceGrid *lattice, Erosion *erosion)
{
    double reach = 1.5 * default_rmax(plan->region, pattern_intensity(&observed->to));

    if (!curve_has_correction(plan, CORRECTION_HANISCH) || points_are_3d(&observed->to.points))
        return STATUS_SUCCESS;
    return erosion_build(job, plan->region, lattice, reach, erosion);
}

static Status
prepare_lattice(Job *job, const CurveSubject *observed, const CurvePlan *plan, Prepared *prepared)
{
    double spacing = plan->request.spacing;
    PlaceGrid *lattice = &prepared->lattice;

    if (points_are_3d(&observed->to.points))
        return box_places_of_lattice(job, &observed->to, spacing, &prepared->in_box);
    if (isnan(spacing) && plan->request.features != NULL)
        TRY(place_grid_build_about(job, plan->region, LOCATIONS_FOR_FEATURES, lattice));
    else if (isnan(spacing))
        TRY(build_default_lattice(job, plan->region, observed->to.points.count, lattice));
    else
        TRY(build_given_lattice(job, plan->region, spacing, lattice));
    if (lattice->tile_count == 0)
        job_warn(job, "Give a smaller spacing.", "no test location lies in the region");
    return prepare_erosion(job, observed, plan, lattice, &prepared->for_f);
}

static Status
prepare_g(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    Prepared *prepared;

    TRY(ALLOCATE_ZEROED(job, prepared, 1));
    plan->prepared = prepared;
    return prepare_erosion(job, observed, plan, NULL, &prepared->for_g);
}

static Status
prepare_f(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    Prepared *prepared;

    if (plan->request.from_type != NULL && plan->request.to_type == NULL)
        job_warn(job, "For the distance to the points of one type, give it as to_type.",
                 "with from_type alone, F measures to the points of every type");
    TRY(ALLOCATE_ZEROED(job, prepared, 1));
    plan->prepared = prepared;
    return prepare_lattice(job, observed, plan, prepared);
}

static Status
prepare_j(Job *job, const CurveSubject *observed, CurvePlan *plan)
{
    Prepared *prepared;

    TRY(ALLOCATE_ZEROED(job, prepared, 1));
    plan->prepared = prepared;
    TRY(prepare_lattice(job, observed, plan, prepared));
    return prepare_erosion(job, observed, plan, NULL, &prepared->for_g);
}

/* ---- Estimating ---- */

static Status
index_points(Job *job, const Points *points, Tree *tree)
{
    return tree_build_3d(job, points->x, points->y, points->z, points->count,
                         points->z != NULL ? NEAREST_LEAF_SIZE : PLACES_PER_LEAF, tree);
}

static Status
distribution_in_box(Job *job, const CurvePlan *plan, BoxPlaces places, const Tree *to,
                    double *estimates)
{
    Origins origins = {.batch_count = divide_rounding_up(places.count, MAX_PLACES),
                       .in_box = &places};

    return nearest_distribution(job, plan, &(Erosion){0}, &origins, to, estimates);
}

static Status
g_of_tree(Job *job, const CurvePlan *plan, const CurveSubject *subject, const Tree *to,
          double *estimates)
{
    const Prepared *prepared = plan->prepared;
    Origins origins = {.tree = to};
    Tree from = {0};
    bool *chosen = NULL;

    if (points_are_3d(&subject->to.points))
        return distribution_in_box(job, plan, box_places_of_points(subject), to, estimates);
    if (subject->from_rows != NULL)
    {
        TRY(ALLOCATE_ZEROED(job, chosen, subject->to.points.count));
        for (size_t i = 0; i < subject->from.points.count; i++)
            chosen[subject->from_rows[i]] = true;
        origins.chosen = chosen;
    }
    else if (!subject->same || to == NULL)
    {
        TRY(index_points(job, &subject->from.points, &from));
        origins.tree = &from;
    }
    TRY(list_leaves(job, origins.tree, &origins.leaves, &origins.batch_count));
    TRY(nearest_distribution(job, plan, &prepared->for_g, &origins, to, estimates));
    job_free(job, origins.leaves);
    job_free(job, chosen);
    tree_free(job, &from);
    return STATUS_SUCCESS;
}

static Status
f_of_tree(Job *job, const CurvePlan *plan, const CurveSubject *subject, const Tree *to,
          double *estimates)
{
    const Prepared *prepared = plan->prepared;
    PlaceGrid lattice = prepared->lattice;

    if (points_are_3d(&subject->to.points))
        return distribution_in_box(job, plan, prepared->in_box, to, estimates);
    if (subject->domain != NULL)
        TRY(place_grid_within(job, &prepared->lattice, subject->domain, &lattice));

    Origins origins = {
        .batch_count = lattice.tile_count, .lattice = &lattice, .domain = subject->domain};

    return nearest_distribution(job, plan, &prepared->for_f, &origins, to, estimates);
}

static Status
j_of_tree(Job *job, const CurvePlan *plan, const CurveSubject *subject, const Tree *to,
          double *estimates)
{
    size_t count = plan->correction_count * plan->count;
    double *f;

    TRY(ALLOCATE(job, f, count));
    fill_doubles(f, count, NAN);
    TRY(g_of_tree(job, plan, subject, to, estimates));
    TRY(f_of_tree(job, plan, subject, to, f));
    for (size_t i = 0; i < count; i++)
        estimates[i] = ratio_or_nan(1 - estimates[i], 1 - f[i]);
    job_free(job, f);
    return STATUS_SUCCESS;
}

typedef Status (*TreeEstimator)(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                                const Tree *to, double *estimates);

static Status
estimate_with_tree(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                   TreeEstimator estimator, double *estimates)
{
    const Features *features = plan->request.features;
    Tree to;

    if (features != NULL)
        return features->edges.count > 0 ? estimator(job, plan, subject, NULL, estimates)
                                         : STATUS_SUCCESS;
    if (!has_enough_points(subject))
        return STATUS_SUCCESS;
    TRY(index_points(job, &subject->to.points, &to));
    TRY(estimator(job, plan, subject, &to, estimates));
    tree_free(job, &to);
    return STATUS_SUCCESS;
}

static Status
estimate_g(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    return estimate_with_tree(job, plan, subject, g_of_tree, estimates);
}

static Status
estimate_f(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    CurveSubject any_origins = *subject;

    /* A domain without points has empty space all the same. */
    if (subject->domain != NULL)
        any_origins.from = subject->to;
    return estimate_with_tree(job, plan, &any_origins, f_of_tree, estimates);
}

static Status
estimate_j(Job *job, const CurvePlan *plan, const CurveSubject *subject, double *estimates)
{
    return estimate_with_tree(job, plan, subject, j_of_tree, estimates);
}

const Statistic statistic_g = {.name = "G",
                               .corrections = corrections,
                               .default_rmax = default_rmax,
                               .theo = poisson_distribution,
                               .default_rmax_3d = default_rmax_3d,
                               .theo_3d = poisson_distribution_3d,
                               .prepare = prepare_g,
                               .estimate = estimate_g};

const Statistic statistic_f = {.name = "F",
                               .options = OPTION_SPACING,
                               .corrections = corrections,
                               .takes_to_type_alone = true,
                               .default_rmax = default_rmax,
                               .theo = poisson_distribution,
                               .default_rmax_3d = default_rmax_3d,
                               .theo_3d = poisson_distribution_3d,
                               .prepare = prepare_f,
                               .estimate = estimate_f};

const Statistic statistic_j = {.name = "J",
                               .is_erratic = true,
                               .options = OPTION_SPACING,
                               .corrections = corrections,
                               .default_rmax = default_rmax,
                               .theo = poisson_j,
                               .default_rmax_3d = default_rmax_3d,
                               .theo_3d = poisson_j,
                               .prepare = prepare_j,
                               .estimate = estimate_j};
