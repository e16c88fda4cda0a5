/* Colours, as 0xRRGGBB, that readers with any common colour blindness can tell apart. */
#ifndef CORE_PLOT_PALETTE_H
#define CORE_PLOT_PALETTE_H

#include <stddef.h>
#include <stdint.h>

#define INK 0x222222U
#define GREY 0x999999U

/* Categories take the colours in turn, and then again with another symbol or kind of line. */
#define CATEGORY_COLOURS 7
#define MAX_CATEGORIES ((size_t) 3 * CATEGORY_COLOURS)

/* Grey from MAX_CATEGORIES on. */
uint32_t category_colour(size_t category);

typedef enum Ramp
{
    RAMP_SEQUENTIAL,
    RAMP_DIVERGING, /* about zero */
    RAMP_PALE       /* to go behind points */
} Ramp;

/* The share is from 0 to 1. */
uint32_t ramp_colour(Ramp ramp, double share);

#endif
