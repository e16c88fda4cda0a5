/*
 * An interaction with the points of a pattern, as the overlay of a quadrature. In the designs that
 * it completes, weighted_intensity of all of a Gibbs model's coefficients is the conditional
 * intensity. Nodes inside a hard core get no weight.
 */
#ifndef CORE_MODEL_GIBBS_GIBBS_OVERLAY_H
#define CORE_MODEL_GIBBS_GIBBS_OVERLAY_H

#include "core/interaction/configuration.h"
#include "core/trend/overlay.h"

typedef struct GibbsOverlay
{
    Overlay overlay;
    const Trend *trend;
    Configuration configuration;

    /* The statistics jump or bend on circles about the points. */
    Tree centres;
    size_t radius_count;
    size_t small_count; /* of the radii that are cut at however many the neighbours are */
    double *radii;      /* distinct and ascending */
    bool only_circles;  /* they are constant between those */
    bool sparse;        /* most places are beyond all of them */
} GibbsOverlay;

/* The interaction is complete, and the trend extended for it. It keeps both. */
Status gibbs_overlay_build(Job *job, const Interaction *interaction, const Pattern *pattern,
                           const Trend *trend, double border, GibbsOverlay *overlay);

void gibbs_overlay_free(Job *job, GibbsOverlay *overlay);

#endif
