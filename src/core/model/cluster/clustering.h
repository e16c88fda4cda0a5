/*
 * How the points of a cluster or Cox model go together: its family, its two parameters, and the K
 * and pair correlation functions that follow. A new family is one row in clustering.c.
 */
#ifndef CORE_MODEL_CLUSTER_CLUSTERING_H
#define CORE_MODEL_CLUSTER_CLUSTERING_H

#include "core/model/model.h"

enum
{
    FAMILY_THOMAS = 10,
    FAMILY_MATERN = 11,
    FAMILY_CAUCHY = 12,
    FAMILY_LGCP = 13
};

extern const ModelKind cluster_kind;

typedef struct ClusterFamily
{
    int code;
    const char *scale_name;

    /* By how much g and K exceed a Poisson process's at scale 1, if g does so by `peak` at 0. */
    double (*pcf_excess)(double distance, double peak);
    double (*k_excess)(double distance, double peak);

    /* Those of a family with parents are in proportion to `peak`; k_excess tends to this times it.
     */
    double volume;
    int dispersal; /* a Dispersal */
    bool has_parents;
} ClusterFamily;

extern const Word cluster_family_words[];

/* NULL unless the code is a cluster or Cox family's. */
const ClusterFamily *cluster_family(int code);

/* The values are stored. */
typedef enum ClusterOutcome
{
    CLUSTERS_FOUND,
    CLUSTERS_ABSENT, /* the best fit is the Poisson process, and `peak` is 0 */
    CLUSTERS_DOUBTFUL,
    CLUSTERS_TOO_SMALL,
    CLUSTERS_TOO_LARGE,
    CLUSTERS_UNLIKE_DATA
} ClusterOutcome;

typedef struct Clustering
{
    const ClusterFamily *family;
    ClusterOutcome outcome;
    double peak; /* g(0) - 1 */
    double scale;

    /* What the model's error_root would be if the points were independent. */
    const double *independent_root;
} Clustering;

static inline const Clustering *
clustering_of(const Model *model)
{
    return model->own;
}

double clustering_pcf_excess(const Clustering *clustering, double r);
double clustering_k_excess(const Clustering *clustering, double r);

/* The intensity of the parents, and the variance of a log-Gaussian model's field. */
double clustering_kappa(const Clustering *clustering);
double clustering_variance(const Clustering *clustering);

/* Says why the parameters are not to be trusted, unless they are. */
void warn_of_cluster_outcome(Job *job, const Clustering *clustering);

void clustering_write(ByteWriter *writer, const Model *model);
Status clustering_read(Job *job, ByteReader *reader, Model *model);

#endif
