#include "core/model/gibbs/gibbs_overlay.h"

#include "core/base/sort.h"
#include "core/model/gibbs/gibbs.h"

/* Among more cuts than this for each line's spacing, the jumps are small, and even steps do. */
#define MOST_CUTS_PER_STEP 8

/* Where circles are sparse, the lines of level 0 cross them at least this often. */
#define LEAST_CROSSINGS 500

/* An inverse power gets circles whose radii double, from a quarter of its unit on. */
#define GRADED_CIRCLES 8

#define MOST_FIRST_LINES 65536

/* ---- Cuts ---- */

/* With a finite `step`, the chords are cut further. */
static Status
cut_at_circles(Job *job, const GibbsOverlay *self, const ScanLine *line, const double *radii,
               size_t count, double step, Cuts *cuts)
{
    const Tree *tree = &self->centres;
    const TreeNode *leaf;
    TreeSearch search;

    tree_search_begin(
        &search, tree,
        box_union(box_of_point(line->from, line->at), box_of_point(line->to, line->at)));
    while ((leaf = tree_search_next(&search, square(radii[count - 1]))) != NULL)
        for (size_t i = leaf->first; i < leaf->end; i++)
        {
            double height = fabs(tree->y[i] - line->at);

            TRY(job_poll_step(job, i));
            for (size_t k = count; k-- > 0 && height < radii[k];)
            {
                double half = sqrt((radii[k] - height) * (radii[k] + height));

                TRY(cuts_add(job, cuts, tree->x[i] - half));
                TRY(cuts_add(job, cuts, tree->x[i] + half));
                if (k == count - 1 && 2 * half > step)
                    TRY(cuts_add_unevenly(job, cuts, tree->x[i] - half, tree->x[i] + half, step,
                                          height / step));
            }
        }
    return STATUS_SUCCESS;
}

static Status
cut_line(Job *job, const Overlay *overlay, const ScanLine *line, double spacing, Cuts *cuts)
{
    const GibbsOverlay *self = (const GibbsOverlay *) overlay;
    const Interaction *interaction = self->configuration.interaction;
    double step = overlay->stepped ? spacing : 2 * spacing, within_chords = INFINITY;
    bool enough = self->only_circles || self->sparse;

    if (self->sparse && !self->only_circles)
        within_chords = smaller(step, interaction->radius / 2 * spacing / overlay->spacing);
    if (self->radius_count > 0)
        TRY(cut_at_circles(job, self, line, self->radii, self->radius_count, within_chords, cuts));
    if (!self->sparse && cuts->waiting > MOST_CUTS_PER_STEP * ((line->to - line->from) / step + 8) /
                                             (self->only_circles ? 1 : 4))
    {
        enough = false;
        cuts->waiting = 0;
        if (self->small_count > 0)
            TRY(cut_at_circles(job, self, line, self->radii, self->small_count, INFINITY, cuts));
    }
    if (!enough)
        TRY(cuts_add_unevenly(job, cuts, line->from, line->to, step,
                              (line->at - self->configuration.box.ymin) / spacing * M_SQRT2));
    return cuts_merge(job, cuts, self->configuration.tolerance);
}

/* ---- Statistics ---- */

static Status
evaluate_statistics(Job *job, const Overlay *overlay, Batch *batch)
{
    const GibbsOverlay *self = (const GibbsOverlay *) overlay;
    BatchRow *rows = batch->design + DESIGN_FIRST_FUNCTION + self->trend->basis.count;
    double statistics[MAX_INTERACTION_TERMS];

    for (size_t i = 0; i < batch->count; i++)
    {
        Probe probe = probe_at(batch->names[NAME_X][i], batch->names[NAME_Y][i],
                               (uint32_t) batch->names[NAME_TYPE][i]);
        double offset = configuration_statistics(&self->configuration, &probe, statistics);
        bool possible = offset > -INFINITY;

        TRY(configuration_poll(job, &self->configuration, i + 1));
        if (possible)
            batch->design[DESIGN_OFFSET][i] =
                offset +
                (self->trend->formula.offset != NULL ? batch->design[DESIGN_OFFSET][i] : 0);
        else
            batch->design[DESIGN_WEIGHT][i] = 0;
        for (size_t k = 0; k < self->trend->extra_functions; k++)
            rows[k][i] = possible ? statistics[k] : 0;
    }
    return STATUS_SUCCESS;
}

/* ---- Building ---- */

/* Counts of neighbours have a logarithm for a parameter; a hard core has none. */
static bool
jumps_only_on_circles(const Interaction *interaction)
{
    return interaction->family->counts_neighbours ||
           (interaction_is_pairwise(interaction) && interaction->family->to_theta == NULL &&
            (interaction->term_count > 0 || interaction->hard_core > 0 ||
             interaction->types.count > 0));
}

static Status
list_radii(Job *job, const Interaction *interaction, GibbsOverlay *self)
{
    size_t cells = interaction_cells(interaction), count = 0;
    double *radii;

    TRY(ALLOCATE(job, radii, 2 * cells + 2 + GRADED_CIRCLES));
    radii[count++] = interaction->hard_core;
    radii[count++] = interaction->radius;
    for (size_t a = 0; a < (size_t) interaction->family->dimensions; a++)
        for (size_t cell = 0; cell < cells; cell++)
            radii[count++] = interaction->values[a][cell];
    for (int k = 0;
         k < GRADED_CIRCLES && ldexp(inverse_power_unit(interaction), k - 2) < interaction->radius;
         k++)
        radii[count++] = ldexp(inverse_power_unit(interaction), k - 2);
    TRY(sort_doubles(job, radii, count));
    for (size_t i = 0; i < count; i++)
        if (radii[i] > (self->radius_count > 0 ? radii[self->radius_count - 1] : 0))
            radii[self->radius_count++] = radii[i];
    self->radii = radii;

    double small = larger(interaction->hard_core,
                          sqrt(self->configuration.area / self->configuration.count) / 4);

    self->small_count = count_below(radii, self->radius_count, nextafter(small, INFINITY));
    return STATUS_SUCCESS;
}

/* The nodes grow with the points only up to a number at which their errors average out. */
static double
first_spacing(const GibbsOverlay *self, const Pattern *pattern)
{
    Box box = box_grown(pattern->region->box, -self->overlay.border);
    double count = (double) pattern->points.count;
    double across = sqrt(smaller(pattern->region->area, width_of(box) * height_of(box)));
    double lines =
        self->only_circles ? clamp(sqrt(count), 128, 512) : clamp(2 * sqrt(count), 64, 400);
    double spacing = clamp(height_of(box) / 16, across / lines / 8, across / lines);

    if (self->sparse)
        spacing =
            smaller(spacing, 2 * self->configuration.interaction->radius * count / LEAST_CROSSINGS);
    return larger(spacing, height_of(box) / MOST_FIRST_LINES);
}

Status
gibbs_overlay_build(Job *job, const Interaction *interaction, const Pattern *pattern,
                    const Trend *trend, double border, GibbsOverlay *overlay)
{
    const Points *points = &pattern->points;
    bool only_circles = jumps_only_on_circles(interaction);

    /* Ord's statistic counts cells, so it jumps on other curves, and at any distance. */
    bool has_circles = only_circles || interaction->radius == interaction->reach;

    *overlay = (GibbsOverlay){
        .overlay = {border, 0, only_circles || !has_circles, cut_line, evaluate_statistics},
        .trend = trend,
        .only_circles = only_circles,
        .sparse =
            has_circles && M_PI * square(interaction->radius) * pattern_intensity(pattern) < 0.5};
    TRY(configuration_of_pattern(job, interaction, pattern, &overlay->configuration));
    TRY(tree_build(job, points->x, points->y, points->count, 32, &overlay->centres));
    if (has_circles)
        TRY(list_radii(job, interaction, overlay));
    overlay->overlay.spacing = first_spacing(overlay, pattern);
    return STATUS_SUCCESS;
}

void
gibbs_overlay_free(Job *job, GibbsOverlay *overlay)
{
    configuration_free(job, &overlay->configuration);
    tree_free(job, &overlay->centres);
    job_free(job, overlay->radii);
}
