#include "core/model/cluster/clustering.h"

#include "core/base/stored.h"
#include "core/simulate/cluster.h"

/* Stored values beyond these would overflow; no fit comes near them. */
#define MAX_STORED_PEAK 1e20
#define MAX_STORED_SCALE 1e120

/* ---- The families, at scale 1 ---- */

static double
thomas_pcf(double distance, double peak)
{
    return peak * exp(-square(distance) / 4);
}

static double
thomas_k(double distance, double peak)
{
    return peak * 4 * M_PI * -expm1(-square(distance) / 4);
}

/* The share of a disc that another overlaps. */
static double
matern_pcf(double distance, double peak)
{
    double z = smaller(distance / 2, 1);

    return peak * M_2_PI * larger(acos(z) - z * sqrt(1 - z * z), 0);
}

static double
matern_k(double distance, double peak)
{
    double z = smaller(distance / 2, 1);

    return peak * (z < 1e-3 ? z * z * (4 * M_PI - 32 * z / 3)
                            : 8 * z * z * acos(z) + 2 * asin(z) -
                                  2 * z * (1 + 2 * z * z) * sqrt(1 - z * z));
}

static double
cauchy_pcf(double distance, double peak)
{
    double spread = 1 + square(distance) / 4;

    return peak / (spread * sqrt(spread));
}

static double
cauchy_k(double distance, double peak)
{
    return peak * 8 * M_PI * -expm1(-log1p(square(distance) / 4) / 2);
}

static double
log_gaussian_pcf(double distance, double peak)
{
    return expm1(log1p(peak) * exp(-distance));
}

/* The series of the exponential, integrated term by term. */
static double
log_gaussian_k(double distance, double peak)
{
    double variance = log1p(peak), decay = exp(-distance), power = 1, term = 1, sum = 0;

    for (int k = 1; term > 1e-15 * smaller(peak, 1) * (1 + peak) || k <= variance; k++)
    {
        double x = smaller(k * distance, 1000), share = 1.0 / k;

        term *= variance * share;
        power *= decay;
        if (power < 1e-100)
            power = 0;
        sum += term * share * share *
               (x < 0.01 ? x * x * (0.5 - x * (1.0 / 3 - x * (0.125 - x * (1.0 / 30 - x / 144))))
                         : 1 - power * (1 + x));
    }
    return 2 * M_PI * sum;
}

static const ClusterFamily families[] = {
    {FAMILY_THOMAS, "sigma", thomas_pcf, thomas_k, 4 * M_PI, DISPERSAL_GAUSSIAN, true},
    {FAMILY_MATERN, "radius", matern_pcf, matern_k, M_PI, DISPERSAL_DISC, true},
    {FAMILY_CAUCHY, "scale", cauchy_pcf, cauchy_k, 8 * M_PI, DISPERSAL_CAUCHY, true},
    {FAMILY_LGCP, "scale", log_gaussian_pcf, log_gaussian_k, .has_parents = false}};

const Word cluster_family_words[] = {{"thomas", FAMILY_THOMAS},   {"matern", FAMILY_MATERN},
                                     {"matclust", FAMILY_MATERN}, {"cauchy", FAMILY_CAUCHY},
                                     {"lgcp", FAMILY_LGCP},       {NULL, 0}};

const ClusterFamily *
cluster_family(int code)
{
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (families[i].code == code)
            return &families[i];
    return NULL;
}

/* ---- What follows from the parameters ---- */

double
clustering_pcf_excess(const Clustering *clustering, double r)
{
    return clustering->family->pcf_excess(r / clustering->scale, clustering->peak);
}

double
clustering_k_excess(const Clustering *clustering, double r)
{
    return square(clustering->scale) *
           clustering->family->k_excess(r / clustering->scale, clustering->peak);
}

double
clustering_kappa(const Clustering *clustering)
{
    return 1 / (clustering->peak * clustering->family->volume * square(clustering->scale));
}

double
clustering_variance(const Clustering *clustering)
{
    return log1p(clustering->peak);
}

void
warn_of_cluster_outcome(Job *job, const Clustering *clustering)
{
    const char *name = clustering->family->scale_name;

    if (clustering->outcome == CLUSTERS_ABSENT)
        job_warn(job, "The points are regular or random at these distances. Use pp_fit.",
                 "the fit did not converge: there is no clustering to fit, so the model is a "
                 "Poisson process without cluster parameters");
    else if (clustering->outcome == CLUSTERS_DOUBTFUL)
        job_warn(job, "Test for clustering with pp_envelope_test, or use pp_fit.",
                 "the fit did not converge: the points show no clustering beyond what a Poisson "
                 "process can by chance, so the cluster parameters mean little");
    else if (clustering->outcome == CLUSTERS_TOO_SMALL)
        job_warn(job, "Give a smaller rmin or rmax, and look for repeated points.",
                 "the fit did not converge: %s runs to the lower limit of what these distances can "
                 "measure, and the clusters may be far smaller",
                 name);
    else if (clustering->outcome == CLUSTERS_TOO_LARGE)
        job_warn(job, "Put the trend in the formula, or give a larger rmax.",
                 "the fit did not converge: %s runs to its upper limit, %.3g, so the clusters are "
                 "too large to measure at these distances",
                 name, clustering->scale);
    else if (clustering->outcome == CLUSTERS_UNLIKE_DATA)
        job_warn(job, "Look at pp_l. If close points keep apart, give an rmin beyond that.",
                 "the fit did not converge: it is hardly closer to the data than no clustering at "
                 "all, so the cluster parameters mean little");
}

/* ---- The stored form ---- */

void
clustering_write(ByteWriter *writer, const Model *model)
{
    const Clustering *clustering = clustering_of(model);
    size_t size = model->trend.basis.count;

    write_unsigned(writer, clustering->outcome, 8);
    write_double(writer, clustering->peak);
    write_double(writer, clustering->scale);
    stored_write_array(writer, clustering->independent_root, size * size, sizeof(double));
}

Status
clustering_read(Job *job, ByteReader *reader, Model *model)
{
    size_t size = model->trend.basis.count;
    uint64_t outcome = read_unsigned(reader, 8);
    Clustering *read;

    TRY(ALLOCATE(job, read, 1));
    *read =
        (Clustering){.family = cluster_family(model->code), .outcome = (ClusterOutcome) outcome};
    read->peak = read_double(reader);
    read->scale = read_double(reader);
    TRY(READ_ARRAY(job, reader, read->independent_root, size * size));

    bool sound = outcome <= CLUSTERS_UNLIKE_DATA &&
                 (outcome == CLUSTERS_ABSENT
                      ? read->peak == 0
                      : read->peak >= 1 / MAX_STORED_PEAK && read->peak <= MAX_STORED_PEAK) &&
                 read->scale >= 1 / MAX_STORED_SCALE && read->scale <= MAX_STORED_SCALE;

    for (size_t i = 0; i < size * size; i++)
        sound &= isfinite(read->independent_root[i]) != 0;
    model->own = read;
    return sound ? STATUS_SUCCESS : stored_damaged(job, "its cluster parameters are out of range");
}
