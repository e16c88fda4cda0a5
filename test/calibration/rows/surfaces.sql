-- A field of variance 1 and covariance exp(−r / 0.15), as a sum of waves drawn from its spectrum.
CREATE FUNCTION field(seed bigint, places geometry[]) RETURNS float8[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(
    WITH wave AS MATERIALIZED (
        SELECT k * cos(angle) AS kx, k * sin(angle) AS ky, 2 * pi() * uniform(seed + 3, i) AS phase
        FROM generate_series(1, 200) i,
             LATERAL (SELECT sqrt(uniform(seed + 1, i) ^ -2 - 1) / 0.15, 2 * pi() * uniform(seed + 2, i)) s(k, angle))
    SELECT (SELECT sum(cos(kx * x + ky * y + phase)) / 10 FROM wave)
    FROM (SELECT ST_X(place) AS x, ST_Y(place) AS y FROM unnest(places) place OFFSET 0) places);

INSERT INTO kind
SELECT name, format($$(SELECT pp_make_pattern(ST_Collect(places), region, marks => field(seed, places))
                       FROM (SELECT %s OFFSET 0) m(made), pp_region(made) region,
                            LATERAL (SELECT array_agg(geom) AS places FROM pp_points(made)) s)$$, sites), description
FROM (VALUES ('field', $$pp_sim_uniform(region('square'), 100, seed)$$, 'a field with covariance exp(−r / 0.15), at 100 uniform sites'),
             ('field at 30 sites', $$pp_sim_uniform(region('square'), 30, seed)$$, NULL),
             ('field in plots', $$pp_sim_uniform(region('plots'), 100, seed)$$, NULL),
             ('field in clusters', $$pp_sim_thomas(region('square'), 20, 0.03, 5, seed)$$, NULL)) v(name, sites, description);

CALL family('fields', 'field, field at 30 sites, field in plots, field in clusters');

CALL coverage('pp_krige_validate(p)', 'fields', 'abs(observed - estimate) <= 1.96 * std_error', runs => 300);
CALL coverage($$pp_krige_at(p, 'POINT(0.3 0.6)')$$, 'field, field at 30 sites, field in clusters',
              'abs((field(100 * run, ARRAY[geom]))[1] - estimate) <= 1.96 * std_error', runs => 300);
CALL coverage($$pp_krige_at(p, 'POINT(0.3 0.6)')$$, 'field in plots',
              'abs((field(100 * run, ARRAY[geom]))[1] - estimate) <= 1.96 * std_error', runs => 300,
              says => 'outside the region.*Give a covariance');
CALL coverage('pp_krige(p, pixel_size => 0.2) map', 'field',
              'abs((field(100 * run, ARRAY[ST_Point(0.3, 0.7)]))[1] - ST_Value(map, 1, 2, 2)) <= 1.96 * ST_Value(map, 2, 2, 2)',
              runs => 300);

-- The marks' mean is exp(1/8).
CALL coverage('pp_loess(p, pixel_size => 0.2, se => true) map', 'labelled uniform, labelled 30 points',
              'abs(ST_Value(map, 1, 2, 1) - exp(0.125)) <= 1.96 * ST_Value(map, 2, 2, 1)', runs => 500);
CALL coverage($$pp_density(p, pixel_size => 0.05, se => true) map,
                LATERAL (SELECT 1 + run % 20, 1 + run / 20 % 20) pixel(i, j)$$, 'uniform',
              'abs(ST_Value(map, 1, i, j) - 200) <= 1.96 * ST_Value(map, 2, i, j)');
CALL coverage('pp_summary(p)', 'uniform, shapes', 'abs(intensity - 200 / area) <= 1.96 * intensity_se');
