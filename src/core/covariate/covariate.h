/*
 * Covariates: named quantities that have a value at each place. A new kind is one CovariateKind,
 * listed in covariate.c.
 */
#ifndef CORE_COVARIATE_COVARIATE_H
#define CORE_COVARIATE_COVARIATE_H

#include "core/base/stored.h"
#include "core/covariate/zones.h"
#include "core/geometry/cuts.h"
#include "core/raster/features.h"

#define COVARIATE_MAX_NAME_BYTES 200

typedef struct Covariate Covariate;

/* `tolerance` is the region's. */
typedef struct CovariateKind
{
    uint16_t code; /* is stored */
    bool smooth;   /* its values vary between its borders */

    /* NaN where there is none. */
    void (*values)(const Covariate *covariate, const double *x, const double *y, size_t count,
                   double tolerance, double *values);

    /* Merges in the places on the line where the value jumps, or meets a feature. */
    Status (*borders)(Job *job, const Covariate *covariate, const ScanLine *line, double tolerance,
                      Cuts *cuts);

    /* Bounds on its values, for simulation. They keep the covariate. NULL for a factor. */
    Status (*ranges)(Job *job, const Covariate *covariate, double tolerance, Ranges *ranges);

    void (*write)(ByteWriter *writer, const Covariate *covariate);
    Status (*read)(Job *job, ByteReader *reader, Covariate *covariate);
} CovariateKind;

struct Covariate
{
    const CovariateKind *kind;
    const char *name;
    int32_t srid;
    bool upright; /* all its borders run right across the plane, parallel to an axis */
    const FactorLevels *factor; /* NULL unless its values are the positions of labels */
    const EdgeIndex *edges;     /* its borders; NULL for a raster */

    /* One of these, by its kind. */
    RasterBand band;
    const Features *features;
    const Zones *zones;
};

typedef struct Covariates
{
    size_t count;
    const Covariate *items;
} Covariates;

/* It keeps the name and the band's pixels. */
Status covariate_of_raster(Job *job, const char *name, const RasterBand *band,
                           Covariate *covariate);

/*
 * Has a raster in longitude and latitude read at places on this plane, which may be NULL. Other
 * kinds are made anew from projected shapes, and a model stores them that way.
 */
void covariate_read_on_plane(Covariate *covariate, const Projection *projection);

/* The distance to a shape that is fit for features_build. It keeps the name and the shape. */
Status covariate_of_distance(Job *job, const char *name, const Shape *shape, Covariate *covariate);

/* A factor. It keeps the name and the zones. */
Status covariate_of_zones(Job *job, const char *name, const Zones *zones, Covariate *covariate);

void covariate_write(ByteWriter *writer, const Covariate *covariate);

/* The result is checked in full, and points into the reader's buffer. */
Status covariate_read(Job *job, ByteReader *reader, Covariate *covariate);

#endif
