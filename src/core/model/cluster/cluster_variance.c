#include "core/model/cluster/cluster_variance.h"

#include "core/base/parallel.h"
#include "core/numeric/cholesky.h"
#include "core/numeric/fourier.h"
#include "core/trend/quadrature.h"

/* Numbers of cells: where only g varies, and the usual range. */
#define CELLS_IF_FLAT 1024
#define LEAST_CELLS 0x1p14
#define MOST_CELLS 0x1p16
#define MOST_VALUES 0x1p23

/* Between cells this near, g is averaged over rings, whose weights come from K. */
#define NEAR_CELLS 5
#define RINGS 256
#define SPOKES 64

/* With fewer degrees of freedom no interval is of use, and with more the law is normal. */
#define LEAST_DF 2
#define MOST_DF 1e5

typedef struct Convolution
{
    const Model *model;
    const PointSums *sums;
    PixelGrid lattice;  /* its sides are powers of two, and the torus's are twice as long */
    Fourier across, up; /* along the torus */
    double *masses;     /* for each function, its integral times λ over each cell */
    double *spectrum;   /* of the mean of g - 1, on the torus */
    double *excess;

    /* For gathering: scratch, and the moments under λ and under its square. */
    BatchRow *design;
    double *moments[2];
} Convolution;

static size_t
triangle(size_t count)
{
    return count * (count + 1) / 2;
}

/* ---- The lattice ---- */

static PixelGrid
choose_lattice(const Model *model, const PointSums *sums)
{
    const Region *region = model->pattern->region;
    double width = width_of(region->box), height = height_of(region->box);
    double most = smaller(MOST_CELLS * clamp(width * height / region->area / 2, 1, 16),
                          MOST_VALUES / (double) sums->count);
    double wanted =
        clamp(4 * width * height / square(clustering_of(model)->scale), LEAST_CELLS, most);
    bool flat = region->is_rectangle && model_is_stationary(model) && sums->trend == &model->trend;
    double cells = flat ? CELLS_IF_FLAT : exp2(floor(log2(wanted)));
    double columns =
        clamp(exp2(round(log2(cells * width / height) / 2)), 1, smaller(cells, 0x1p15));
    double rows = smaller(cells / columns, 0x1p15);

    return (PixelGrid){(size_t) columns,
                       (size_t) rows,
                       region->box.xmin,
                       region->box.ymax,
                       larger(width / columns, height / rows / 2),
                       larger(height / rows, width / columns / 2),
                       NULL};
}

static Status
gather_nodes(Job *job, void *context, const Quadrature *quadrature, Batch *batch)
{
    const Convolution *work = context;
    const PixelGrid *lattice = &work->lattice;
    BatchRow *values = work->design + DESIGN_FIRST_FUNCTION;
    BatchRow masses[2] = {{0}}, intensity;

    (void) quadrature;
    model_masses(job, work->model, batch->design, batch->count, masses[0]);
    for (size_t i = 0; i < batch->count; i++)
    {
        intensity[i] = masses[0][i] / batch->design[DESIGN_WEIGHT][i];
        masses[1][i] = masses[0][i] * intensity[i];
    }
    work->sums->at(work->sums->context, batch, intensity, values);
    for (size_t k = 0; k < 2; k++)
    {
        fill_doubles(masses[k] + batch->count, BATCH_SIZE - batch->count, 0);
        SIMD_SELECT(job_cpu(job), add_moments)
        (work->design, batch->count, masses[k], work->sums->count, true, work->moments[k]);
    }
    for (size_t i = 0; i < batch->count; i++)
    {
        double column, row;

        pixel_position(lattice, batch->names[NAME_X][i], batch->names[NAME_Y][i], &column, &row);

        size_t cell = (size_t) clamp(row, 0, lattice->rows - 1.0) * lattice->columns +
                      (size_t) clamp(column, 0, lattice->columns - 1.0);

        for (size_t k = 0; k < work->sums->count; k++)
            work->masses[k * lattice->rows * lattice->columns + cell] +=
                masses[0][i] * values[k][i];
    }
    return STATUS_SUCCESS;
}

static Status
gather_cells(Job *job, Convolution *work)
{
    const Pattern *pattern = work->model->pattern;
    size_t count = work->sums->count;
    Mesh mesh;

    TRY(ALLOCATE_ZEROED(job, work->masses, count * work->lattice.rows * work->lattice.columns));
    TRY(ALLOCATE_ZEROED(job, work->design, DESIGN_FIRST_FUNCTION + count));
    for (size_t k = 0; k < 2; k++)
        TRY(ALLOCATE_ZEROED(job, work->moments[k], 1 + count + triangle(count)));
    TRY(mesh_build(job, pattern->region, work->sums->trend, &pattern->points, &mesh));
    TRY(mesh_cut_at_lattice(job, &work->lattice, &mesh));
    return quadrature_visit(job, &mesh, gather_nodes, work);
}

/* ---- The mean of g - 1 between two cells ---- */

/* The offset between places in two cells has a tent's density along each axis. */
static void
average_nearby(const Clustering *clustering, const PixelGrid *lattice,
               double means[NEAR_CELLS + 1][NEAR_CELLS + 1])
{
    double width = lattice->pixel_width, height = lattice->pixel_height;
    double reach = NEAR_CELLS * hypot(width, height), radii[RINGS], shares[RINGS], within = 0;

    for (size_t ring = 0; ring < RINGS; ring++)
    {
        double through = clustering_k_excess(clustering, reach * square((ring + 1.0) / RINGS));

        radii[ring] = reach * square((ring + 0.5) / RINGS);
        shares[ring] = (through - within) / (4 * SPOKES * width * height);
        within = through;
    }
    for (size_t spoke = 0; spoke < SPOKES; spoke++)
    {
        double angle = M_PI_2 * (spoke + 0.5) / SPOKES;
        double across = cos(angle) / width, up = sin(angle) / height;

        for (size_t ring = 0; ring < RINGS && radii[ring] * larger(across, up) < NEAR_CELLS; ring++)
        {
            double x = radii[ring] * across, y = radii[ring] * up;
            size_t column = (size_t) x, row = (size_t) y;

            /* An offset of 0 is reached from both sides. */
            for (size_t j = row; j <= row + 1; j++)
                for (size_t i = column; i <= column + 1; i++)
                    means[j][i] += shares[ring] * (1 - fabs(x - i)) * (1 - fabs(y - j)) *
                                   (i == 0 ? 2 : 1) * (j == 0 ? 2 : 1);
        }
    }
}

/* At four offsets that have the tents' variances. */
static double
average_afar(const Clustering *clustering, const PixelGrid *lattice, size_t column, size_t row)
{
    double spread = 1 / sqrt(6), sum = 0;

    for (int j = -1; j <= 1; j += 2)
        for (int i = -1; i <= 1; i += 2)
            sum += clustering_pcf_excess(clustering,
                                         sqrt(square((column + i * spread) * lattice->pixel_width) +
                                              square((row + j * spread) * lattice->pixel_height)));
    return sum / 4;
}

/* ---- Convolution ---- */

static size_t
torus_size(const PixelGrid *lattice)
{
    return 4 * lattice->rows * lattice->columns;
}

/* Gives the transform of complex values transposed, so that a second call can undo the first. */
static Status
transform(Job *job, const Fourier *across, const Fourier *up, FourierDirection direction,
          double *values, double *transposed)
{
    size_t columns = across->n, rows = up->n;
    double *scratch;

    TRY(ALLOCATE(job, scratch, 2 * size_max(columns, rows)));
    for (size_t row = 0; row < rows; row++)
    {
        double *line = values + 2 * row * columns;

        TRY(job_poll(job));
        fourier_transform(across, direction, line, scratch);
        for (size_t i = 0; i < 2 * columns; i++)
            transposed[2 * (i / 2 * rows + row) + i % 2] = line[i];
    }
    for (size_t column = 0; column < columns; column++)
    {
        TRY(job_poll(job));
        fourier_transform(up, direction, transposed + 2 * column * rows, scratch);
    }
    job_free(job, scratch);
    return STATUS_SUCCESS;
}

static Status
find_spectrum(Job *job, Convolution *work)
{
    const Clustering *clustering = clustering_of(work->model);
    const PixelGrid *lattice = &work->lattice;
    size_t across = 2 * lattice->columns, up = 2 * lattice->rows;
    double nearby[NEAR_CELLS + 1][NEAR_CELLS + 1] = {{0}}, *means;

    TRY(fourier_build(job, across, &work->across));
    TRY(fourier_build(job, up, &work->up));
    TRY(ALLOCATE_ZEROED(job, means, 2 * across * up));
    TRY(ALLOCATE(job, work->spectrum, 2 * across * up));
    average_nearby(clustering, lattice, nearby);
    for (size_t row = 0; row <= lattice->rows; row++)
    {
        TRY(job_poll(job));
        for (size_t column = 0; column <= lattice->columns; column++)
        {
            size_t opposite_row = (up - row) % up, opposite_column = (across - column) % across;

            means[2 * (row * across + column)] = means[2 * (row * across + opposite_column)] =
                means[2 * (opposite_row * across + column)] =
                    means[2 * (opposite_row * across + opposite_column)] =
                        row < NEAR_CELLS && column < NEAR_CELLS
                            ? nearby[row][column]
                            : average_afar(clustering, lattice, column, row);
        }
    }
    TRY(transform(job, &work->across, &work->up, FOURIER_FORWARD, means, work->spectrum));
    job_free(job, means);
    return STATUS_SUCCESS;
}

/* At the highest frequency. What varies within a cell is taken to have it. */
static double
finest_response(const Convolution *work)
{
    const PixelGrid *lattice = &work->lattice;

    return larger(work->spectrum[2 * (lattice->columns * 2 * lattice->rows + lattice->rows)], 0);
}

/* The position on the torus of a cell's real part. */
static size_t
place_on_torus(const PixelGrid *lattice, size_t cell)
{
    return 2 * (cell + (cell & ~(lattice->columns - 1)));
}

/* Two functions at a time, as the real and the imaginary part. */
static Status
convolve_pair(Job *job, void *context, size_t first, size_t end)
{
    const Convolution *work = context;
    const PixelGrid *lattice = &work->lattice;
    size_t cells = lattice->rows * lattice->columns, size = torus_size(lattice);
    double finest = finest_response(work), *values, *waves;

    TRY(ALLOCATE_ZEROED(job, values, 2 * size));
    TRY(ALLOCATE(job, waves, 2 * size));
    for (size_t k = first; k < end; k++)
        for (size_t cell = 0; cell < cells; cell++)
            values[place_on_torus(lattice, cell) + k - first] = work->masses[k * cells + cell];
    TRY(transform(job, &work->across, &work->up, FOURIER_FORWARD, values, waves));
    for (size_t i = 0; i < 2 * size; i++)
        waves[i] *= (work->spectrum[i - i % 2] - finest) / (double) size;
    TRY(transform(job, &work->up, &work->across, FOURIER_BACKWARD, waves, values));
    for (size_t k = first; k < end; k++)
        for (size_t j = 0; j <= k; j++)
        {
            size_t pair = triangle(k) + j;
            double sum = finest * lattice->pixel_width * lattice->pixel_height *
                         work->moments[1][1 + work->sums->count + pair];

            TRY(job_poll(job));
            for (size_t cell = 0; cell < cells; cell++)
                sum += values[place_on_torus(lattice, cell) + k - first] *
                       work->masses[j * cells + cell];
            work->excess[pair] = sum;
        }
    return STATUS_SUCCESS;
}

Status
cluster_covariances(Job *job, const Model *model, const PointSums *sums, const double **independent,
                    const double **excess)
{
    Convolution work = {.model = model, .sums = sums, .lattice = choose_lattice(model, sums)};

    TRY(ALLOCATE(job, work.excess, triangle(sums->count)));
    TRY(gather_cells(job, &work));
    TRY(find_spectrum(job, &work));
    TRY(parallel_for(job, sums->count, 2, convolve_pair, &work));
    job_free(job, work.masses);
    job_free(job, work.spectrum);
    fourier_free(job, &work.across);
    fourier_free(job, &work.up);
    *independent = work.moments[0] + 1 + sums->count;
    *excess = work.excess;
    return STATUS_SUCCESS;
}

/* ---- The sandwich ---- */

/* The combinations of the basis whose sums would be uncorrelated, with variance 1, without g. */
static void
whitened_scores(const void *context, const Batch *batch, const double *intensity, BatchRow *values)
{
    const Model *model = context;
    size_t size = model->trend.basis.count;

    (void) intensity;
    for (size_t k = 0; k < size; k++)
    {
        fill_doubles(values[k], batch->count, 0);
        for (size_t j = 0; j <= k; j++)
            for (size_t i = 0; i < batch->count; i++)
                values[k][i] += clustering_of(model)->independent_root[k * size + j] *
                                batch->design[DESIGN_FIRST_FUNCTION + j][i];
    }
}

/* With the excess E of those, the covariance is R'(I + E)R, and I + E is L D L'. */
Status
cluster_error_root(Job *job, const Model *model, const double **root)
{
    const double *plain = clustering_of(model)->independent_root, *independent, *excess;
    size_t size = model->trend.basis.count;
    double *filling, *result;
    Cholesky factor;

    *root = plain;
    if (size == 0 || clustering_of(model)->peak == 0)
        return STATUS_SUCCESS;
    TRY(cluster_covariances(job, model, &(PointSums){&model->trend, size, whitened_scores, model},
                            &independent, &excess));
    TRY(ALLOCATE(job, filling, triangle(size)));
    TRY(ALLOCATE_ZEROED(job, result, size * size));
    TRY(cholesky_allocate(job, size, &factor));
    for (size_t k = 0; k < size; k++)
        for (size_t j = 0; j <= k; j++)
            filling[triangle(k) + j] = excess[triangle(k) + j] + (j == k);
    cholesky_factor(&factor, filling, 1e-14);
    for (size_t k = 0; k < size; k++)
        for (size_t m = k; m < size; m++)
        {
            double weight = sqrt(factor.pivots[k]) * (m == k ? 1 : factor.lower[m * size + k]);

            for (size_t j = 0; j < size; j++)
                result[k * size + j] += weight * plain[m * size + j];
        }
    *root = result;
    return STATUS_SUCCESS;
}

/* ---- The law of an error ---- */

/* Three times the distance within which half of a point's excess neighbours lie. */
static double
reach_of(const Clustering *clustering)
{
    double half = clustering_k_excess(clustering, 1e6 * clustering->scale) / 2;
    double low = 0, high = 8 * clustering->scale;

    for (int step = 0; step < 50; step++)
        *(clustering_k_excess(clustering, (low + high) / 2) < half ? &low : &high) =
            (low + high) / 2;
    return 3 * high;
}

/*
 * A covariance that is summed over a disc is known as well as from one value for each such disc in
 * the region. Only the clusters' share of the variance is in doubt, as in Satterthwaite's rule.
 */
double
cluster_error_df(const Model *model)
{
    size_t size = model->trend.basis.count;
    double independent = 0, total = 0;

    if (clustering_of(model)->peak == 0)
        return INFINITY;
    for (size_t i = 0; i < size * size; i++)
    {
        independent += square(clustering_of(model)->independent_root[i]);
        total += square(model->error_root[i]);
    }

    double doubtful_reach = reach_of(clustering_of(model)) * (1 - independent / total);
    double df = model->pattern->region->area / (M_PI * square(doubtful_reach));

    return df < MOST_DF ? larger(df, LEAST_DF) : INFINITY;
}
