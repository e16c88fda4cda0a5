/* Gauss and Legendre's rules on [0, 1]. That with n nodes is exact up to degree 2n - 1. */
#ifndef CORE_NUMERIC_GAUSS_LEGENDRE_H
#define CORE_NUMERIC_GAUSS_LEGENDRE_H

#include <stddef.h>

typedef struct QuadratureNode
{
    double at, weight;
} QuadratureNode;

/* That of the highest rule. */
#define GAUSS_NODE_COUNT 4

/* Node i of the rule with 1, 2 or 4. */
static inline QuadratureNode
gauss_node(size_t count, size_t i)
{
    static const QuadratureNode nodes[] = {{0.5, 1},
                                           {0.21132486540518711775, 0.5},
                                           {0.78867513459481288225, 0.5},
                                           {0.06943184420297371239, 0.17392742256872692869},
                                           {0.33000947820757186760, 0.32607257743127307131},
                                           {0.66999052179242813240, 0.32607257743127307131},
                                           {0.93056815579702628761, 0.17392742256872692869}};

    return nodes[count - 1 + i];
}

#endif
