/* Images of up to 255 colours, which go into a picture as PNG. */
#ifndef CORE_PLOT_IMAGE_H
#define CORE_PLOT_IMAGE_H

#include "core/geometry/box.h"
#include "core/plot/markup.h"
#include "core/plot/palette.h"

#define IMAGE_COLOURS 256

typedef struct Image
{
    size_t columns, rows;
    uint8_t *scanlines;              /* from the top, each after PNG's filter byte */
    uint32_t colours[IMAGE_COLOURS]; /* number 0 is transparent */
} Image;

/* It starts transparent. The sides are rounded up. */
Status image_create(Job *job, double columns, double rows, Image *image);

static inline uint8_t *
image_pixel(const Image *image, size_t column, size_t row)
{
    return &image->scanlines[row * (image->columns + 1) + 1 + column];
}

void image_use_ramp(Image *image, Ramp ramp);

/* The number of the ramp's colour for a share from 0 to 1. */
static inline uint8_t
ramp_index(double share)
{
    return (uint8_t) (1.5 + clamp(share, 0, 1) * (IMAGE_COLOURS - 2));
}

/* Stretches the image over a box of the page, and frees it. */
Status image_embed(Markup *out, Image *image, Box page);

#endif
