BEGIN;
SELECT no_plan();
SET LOCAL client_min_messages = error;

CREATE FUNCTION terrain() RETURNS pp_covariate[]
RETURN (SELECT ARRAY[pp_raster_covariate('elev', elev), pp_raster_covariate('grad', grad)]
        FROM terrain);
CREATE FUNCTION bei(formula text) RETURNS pp_model RETURN pp_fit(sample('bei'), formula, terrain());
CREATE FUNCTION estimates(m pp_model) RETURNS float8[]
RETURN (SELECT array_agg(estimate) FROM pp_coef(m));
CREATE FUNCTION aic(m pp_model) RETURNS float8 RETURN (SELECT aic FROM pp_fit_summary(m));

-- Each number to as many decimals as the expected one has.
CREATE FUNCTION agree(actual float8[], expected numeric[], description text) RETURNS text
RETURN is((SELECT array_agg(round(a::numeric, coalesce(scale(e), 0))) FROM unnest(actual, expected) v(a, e)),
          expected, description);

-- ---- Published figures ----

SELECT agree(estimates(bei('x + y')), '{-4.724522, -0.00080315, 0.00064963}', 'bei: x + y');
SELECT agree(array_agg(std_error), '{0.043058, 0.000058632, 0.00011571}', 'and its errors')
FROM pp_coef(bei('x + y'));
SELECT agree(ARRAY[aic(bei('x + y')), aic(pp_fit(sample('bei')))], '{42545.66, 42763.92}', 'AIC');
SELECT agree(estimates(bei('grad')), '{-5.39, 5.03}', 'bei: grad');
SELECT is_close(aic(bei('grad')), 42382, 1, 'and its AIC');
SELECT agree(estimates(bei('offset(log(grad))')), '{-2.427}', 'bei: an offset');
SELECT agree(estimates(pp_fit(pp_subset(sample('lansing'), type => 'maple'), 'polynom(x, y, 2)')),
             '{5.5236, 5.6400, -0.7703, -5.0125, 0.6419, -1.1967}', 'the maples of lansing');

SELECT is_close((estimates(pp_fit(p)))[1], ln(pp_count(p) / ST_Area(geom)), 1e-12,
                'a constant is the count over the area: ' || name) FROM shape, scatter(geom, 50) p;
SELECT is_close(aic(bei('offset(-5) - 1')), 2 * (5 * 3604 + 500000 * exp(-5)), 1e-6,
                'a model may have nothing to estimate');

-- ---- Ordinary input ----

SELECT is(estimates(bei(' ~ Elev+GRAD')), estimates(bei('elev + grad')), 'names match in any case');
SELECT is(term, '`Höhe (m)`', 'any name can be quoted')
FROM terrain, pp_coef(pp_fit(sample('bei'), '`Höhe (m)` - 1',
                             ARRAY[pp_raster_covariate('Höhe (m)', elev)]));
SELECT is(bei('x')::text, pp_fit(sample('bei'), 'x')::text, 'unused covariates are not kept');

CREATE FUNCTION moved(factor float8, dx float8, dy float8) RETURNS pointpattern
RETURN (SELECT pp_pattern(ST_Affine(geom, factor, 0, 0, factor, dx, dy),
                          ST_Affine(shape('holes'), factor, 0, 0, factor, dx, dy))
        FROM pp_points(scatter(shape('holes'), 300)));

SELECT is_close((ST_SummaryStats(ST_MapAlgebra(
                    here, ST_SetGeoReference(there, ST_GeoReference(here)),
                    format('abs([rast2] * %s / [rast1] - 1)', factor ^ 2)))).max, 0, 1e-6,
                format('%s predicts the same scaled by %s at (%s, %s)', formula, factor, dx, dy))
FROM (VALUES (1::float8, 500000, 9000000), (1e-6, 0, 0), (1e6, 0, 0)) v(factor, dx, dy),
     unnest(ARRAY['polynom(x, y, 3)', 'harmonic(x, y, 3)', 'I(y^3) + I(y^2) + x * y']) formula,
     pp_predict(pp_fit(moved(1, 0, 0), formula), 9.7) here,
     pp_predict(pp_fit(moved(factor, dx, dy), formula), 9.7 * factor) there;

-- Four quarters of side 5 with 1, 2, 3 and 4 points; z is 1 in the top two.
CREATE TABLE quarters AS
SELECT pp_make_pattern('MULTIPOINT(1 1, 6 1, 7 2, 1 6, 2 7, 3 8, 6 6, 7 7, 8 8, 9 9)',
                       ST_MakeEnvelope(0, 0, 10, 10)) AS p;
CREATE FUNCTION grid(frame raster, pixels float8[], type text DEFAULT '64BF', nodata float8 = NULL)
RETURNS raster RETURN ST_SetValues(ST_AddBand(frame, type, 0, nodata), 1, 1, 1, pixels);
CREATE FUNCTION on_quarters(z raster, formula text DEFAULT 'z', band int DEFAULT 1) RETURNS pp_model
RETURN (SELECT pp_fit(p, formula, ARRAY[pp_raster_covariate('z', z, band)]) FROM quarters);
CREATE FUNCTION frame() RETURNS raster RETURN ST_MakeEmptyRaster(2, 2, 0, 10, 5);

SELECT is_close((estimates(on_quarters(z)))[2], ln(7.0 / 3), 1e-7, 'a raster that is ' || what)
FROM (SELECT grid(frame(), '{{1,1},{0,0}}', type), type
      FROM unnest('{1BB,2BUI,4BUI,8BSI,8BUI,16BSI,16BUI,32BSI,32BUI,32BF,64BF}'::text[]) type
      UNION ALL VALUES
      (grid(ST_MakeEmptyRaster(2, 2, 0, 0, 5, 5, 0, 0), '{{0,0},{1,1}}'), 'south-up'),
      (grid(ST_MakeEmptyRaster(2, 2, 0, 0, 0, 0, 5, 5), '{{0,1},{0,1}}'), 'turned'),
      (grid(ST_MakeEmptyRaster(2, 2, -900, 1005, 1000), '{{1,8},{0,9}}'), 'far larger')) v(z, what);
SELECT is_close((estimates(on_quarters(ST_AddBand(grid(frame(), '{{5,6},{7,8}}'),
                                                  grid(frame(), '{{1,1},{0,0}}')), band => 2)))[2],
                ln(7.0 / 3), 1e-7, 'the second band');

-- ---- Suspicious input; test/sql/models.sql shows the warnings. ----

CREATE TABLE gap AS SELECT on_quarters(grid(frame(), '{{1,1},{0,9}}', '8BUI', 9)) AS m;
SELECT is_close((estimates(m))[2], ln((7 / 50.0) / (1 / 25.0)), 1e-7, 'NODATA is left out') FROM gap;
SELECT is(n, 8::bigint, 'with its points') FROM gap, pp_fit_summary(m);
SELECT agree(ST_DumpValues(pp_predict(m, 5), 1), '{0.140000, 0.140000, 0.040000, NULL}',
             'and is not predicted') FROM gap;

SELECT agree(estimates(bei('x + I(2 * x + 1) + y')), '{-4.724522, -0.00080315, NULL, 0.00064963}',
             'a collinear term is NULL, and the others are as without it');
SELECT agree(estimates(on_quarters(grid(frame(), '{{1,1},{0,0}}'), 'I(y > 5) + z + I(z > 7)')),
             '{-2.813411, 0.847298, NULL, NULL}', 'so are a collinear raster and an empty level');
SELECT agree(estimates(on_quarters(grid(frame(), '{{1,1},{0,0}}'), 'z + I(y < 0.5)')),
             '{-2.708050, 0.741937, NULL}', 'and a level with area but no points');
SELECT is(converged, false, 'converged is false for ' || f)
FROM unnest(ARRAY['x + I(2 * x)', 'I(elev > 1000)', 'I(x < 0.01)']) f, pp_fit_summary(bei(f));

-- ---- Too little data ----

SELECT ok(pp_fit(pp_make_pattern(points::geometry, shape('rectangle')), 'x') IS NULL,
          'no fit to ' || points) FROM unnest(ARRAY['MULTIPOINT EMPTY', 'POINT(1 1)']) points;
SELECT ok(on_quarters(ST_AddBand(frame(), '8BUI'::text, 9, 9)) IS NULL, 'nor without covariates');
SELECT ok(pp_fit(NULL) IS NULL AND pp_predict(NULL) IS NULL, 'NULL gives NULL');
SELECT is_empty('SELECT term FROM pp_coef(NULL) UNION ALL SELECT term FROM pp_vcov(NULL)');
SELECT is((SELECT count(*) FROM pp_fit_summary(NULL) s WHERE s IS NULL), 1::bigint,
          'the summary keeps its row');

-- ---- Wrong input ----

SELECT fails(format('SELECT bei(%L)', formula), state, pattern, 'refuses ' || left(formula, 30))
FROM (VALUES
    ('', '42601', 'position 1'),
    ('x + * y', '42601', 'position 5.*"\*"'),
    ('log(x', '42601', 'position 6.*"\)"'),
    ('x y', '42601', 'position 3'),
    ('trees ~ x', '42601', 'right-hand side'),
    ('x > 3', '42601', 'inside I\(\)'),
    ('2 * x', '42601', 'inside I\(\)'),
    ('I(1 < x < 3)', '42601', 'chained'),
    ('I(x = 3)', '42601', '=='),
    ('x:offset(y)', '42601', 'only be added'),
    ('log(polynom(x, 2))', '42601', 'position 5'),
    ('x + slope', '42704', '"slope".*position 5.*"x", "y", "elev", "grad"'),
    ('sin(x)', '42704', '"sin".*polynom'),
    ('log(elev - 130)', '22023', 'term log\(elev - 130\) is undefined'),
    ('offset(log(x - 0.001))', '22023', 'term offset\(log\(x - 0.001\)\) is undefined'),
    ('I(x / 0)', '22023', 'term I\(x/0\)'),
    ('I(x * 1e999)', '22023', 'too large'),
    ('polynom(x, y)', '22023', 'whole number'),
    ('0', '22023', 'no terms'),
    ('polynom(x, 11)', '54000', 'limit of 10'),
    ('polynom(x, y, 10) * polynom(elev, 4)', '54000', 'limit of 200'),
    ('I((x + y + elev + grad)^10 * x)', '54000', 'limit of 1002 products'),
    (repeat('(', 60) || 'x' || repeat(')', 60), '54000', '50 deep'),
    (repeat('x + ', 1000) || 'y', '54000', 'limit of 4000')) v(formula, state, pattern);

SELECT fails('SELECT ' || call || ' FROM terrain', state, pattern, 'refuses ' || call)
FROM (VALUES
    ($$on_quarters(ST_SetSRID(elev, 32617))$$, '22023', '32617.*"z".* 0 .*ST_Transform'),
    ($$on_quarters(elev, band => 2)$$, '22023', 'no band 2'),
    ($$on_quarters(NULL)$$, '22004', 'rast must not be NULL'),
    ($$on_quarters(grid(frame(), '{{1,1},{0,Infinity}}'))$$, '22023', 'term z is undefined or inf'),
    ($$pp_raster_covariate('x', elev)$$, '22023', 'cannot be called "x"'),
    ($$pp_fit(sample('bei'), 'x', '{NULL}')$$, '22004', 'must not contain NULL'),
    ($$pp_fit(sample('bei'), 'x', terrain() || terrain())$$, '22023', 'two covariates'),
    ($$pp_fit(sample('bei'), 'elev', ARRAY[pp_raster_covariate('Elev', elev),
                                           pp_raster_covariate('ELEV', grad)])$$, '42704', 'ambig'),
    ($$pp_predict(bei('x'), 0)$$, '22023', 'pixel_size'),
    ($$left(bei('x')::text, -20)::pp_model$$, '22P03', 'truncated'),
    ($$overlay(bei('x')::text PLACING '02' FROM 1)::pp_model$$, '0A000', 'version 2'),
    ($$sample('cells')::text::pp_model$$, '22P03', 'not a pp_model'),
    ($$left((terrain())[1]::text, 200)::pp_covariate$$, '22P03', 'truncated')
    ) v(call, state, pattern);

-- ---- Poles ----

-- With a coefficient other than 0, none of these has a finite integral or finite information.
SELECT is(converged, false, 'a pole is reported: ' || pole)
FROM unnest('{I(1/(x - 50)), I(1/(x - 31.37)), I(1/(x^2 + y^2))}'::text[]) pole,
     pp_fit_summary(pp_fit(scatter(shape('rectangle'), 200), pole));

-- The intensity is proportional to x^b, so b = -1 - 1 / mean(log(x / 100)), with error (b + 1) / sqrt(n).
SELECT ok(converged AND abs(estimate - b) < 0.01 * std_error
          AND abs(std_error * sqrt(200) / (b + 1) - 1) < 0.02, 'but log(x) fits down to x = 0')
FROM scatter(shape('rectangle'), 200) p, pp_fit(p, 'log(x)') m, pp_fit_summary(m), pp_coef(m),
     LATERAL (SELECT -1 - 1 / avg(ln(ST_X(geom) / 100)) AS b FROM pp_points(p)) exact
WHERE term = 'log(x)';

-- ---- Storage ----

SELECT is(m::text::pp_model::text, m::text, 'a model survives its text form') FROM bei('x * elev') m;
SELECT is(terrain()::text::pp_covariate[]::text, terrain()::text, 'so do covariates');

-- A stored model's basis is rebuilt on reading, so a change to that code must not alter old ones.
SELECT is_close(old.estimate, new.estimate, 0.01 * new.std_error, 'format 1 still reads: ' || term)
FROM pp_coef(
    '01004d00010001000300000006000000000000002459ff8c333427c0010050000000000000000000060000000000'
    '00000000000000000000540000000000000000000000010000000400000000000000040000000000000000000000'
    '00000000000010400000000000001040000000000000000000000000000000000000000000000000000000000000'
    '10400000000000001040000000000000f03f000000000000f03f0000000000000040000000000000044000000000'
    '000008400000000000000c40000000000000f03f00000000000000400000000000000840000000000000e03f0000'
    '00000000f03f000000000000044079202b204928785e3229202b207a00010000000100430001007a004300000000'
    '0000000100000100000000000000004000000000000000c000000000000000000000000000001040000000000000'
    '0000000000000000000000000000020002000400010203050300000004000000abaaaaaaaaaafa3faaaaaaaaaaaa'
    'ea3f5655555555550140abaaaaaaaaaaea3f5555555555550940e3388ee3388ef33f000000000400000000007598'
    '024518c0edbf237dc8892266c0bf77a0cce37b7990bf90760d3a9dd8c03f63260c70bd20da3f0000000000000000'
    '000000000000000000000000000000001b5eecc39a2833bde203ae513875d33f0000000000000000000000000000'
    '0000426ca5e66071b3bf306c173cbfd9763fe8e63f6a26bfd33f00000000000000006f4135fe366ab03f961b7790'
    '5e0cd93f7c2f2edadfabd0bf7839974140abe33f758cf779'
    ) old FULL JOIN pp_coef(pp_fit(
    pp_make_pattern('MULTIPOINT(1 1, 2 3, 3 1, 1 2, 3.5 2.5, 2.5 0.5)', ST_MakeEnvelope(0, 0, 4, 4)),
    'y + I(x^2) + z',
    ARRAY[pp_raster_covariate('z', grid(ST_MakeEmptyRaster(2, 2, 0, 4, 2), '{{1,2},{3,5}}'))]
    )) new USING (term);

SELECT * FROM finish();
ROLLBACK;
