CREATE TEMP VIEW rides AS SELECT * FROM VALUES
  (1, 'north', 12, 3.50, 'tram'), (2, 'north', 7, 1.25, 'bus'), (3, 'north', NULL, 9.00, 'bus'), (4, 'north', 30, NULL, NULL),
  (5, 'south', 7, 2.00, 'ferry'), (6, 'south', 7, 4.75, 'bus'), (7, 'south', -2, 0.50, 'ferry'), (8, 'west', NULL, NULL, NULL),
  (9, 'east', 41, 6.00, 'tram')
  AS t(id, zone, riders, fare, kind)

SELECT zone, median(riders), median(fare), percentile(riders, array(0, 0.3, 1)), percentile(riders, 0.4, id), percentile(fare, 0.5, 0) FROM rides GROUP BY zone
----
east | 41.0 | 6.0 | [41.0, 41.0, 41.0] | 41.0 | NULL
north | 12.0 | 3.5 | [7.0, 10.0, 30.0] | 19.200000000000006 | NULL
south | 7.0 | 2.0 | [-2.0, 3.4000000000000004, 7.0] | 5.200000000000006 | NULL
west | NULL | NULL | NULL | NULL | NULL

SELECT percentile(riders, array(0.9, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8)), median(DISTINCT riders), median(riders) FILTER (WHERE id > 99) FROM rides
----
[34.400000000000006, 3.4000000000000012, 7.0, 7.0, 7.0, 7.0, 9.999999999999998, 15.599999999999987, 26.400000000000013] | 12.0 | NULL

SELECT median(x), percentile(x, array(0.25, 0.75, 1)), percentile_approx(x, array(0, 1)) FROM VALUES (double('NaN')), (1D), (double('-inf')), (3D), (double('inf')) AS t(x)
----
3.0 | [1.0, Infinity, NaN] | [-Infinity, NaN]

SELECT median(make_ym_interval(0, riders)), median(make_dt_interval(0, 0, riders)), percentile_approx(date_add(DATE'2020-02-27', riders), 0.5), percentile_approx(fare, 0.2) FROM rides
----
INTERVAL '0-7' YEAR TO MONTH | INTERVAL '0 00:07:00' DAY TO SECOND | 2020-03-05 | 1.25

SELECT zone, percentile_cont(0.3) WITHIN GROUP (ORDER BY riders DESC), percentile_disc(0.5) WITHIN GROUP (ORDER BY fare), percentile_disc(0) WITHIN GROUP (ORDER BY fare DESC) FROM rides GROUP BY zone
----
east | 41.0 | 6.0 | 6.0
north | 19.2 | 3.5 | 9.0
south | 7.0 | 2.0 | 4.75
west | NULL | NULL | NULL

SELECT percentile_approx(id * id % 1009, array(0.1, 0.5, 0.93), 20) FROM (SELECT id FROM range(0, 60000, 1, 1))
----
[96, 502, 922]

SELECT id, percentile(riders, 0.5) OVER w, percentile(riders, 0.25, id) OVER w, percentile_approx(fare, 0.5) OVER w, mode(kind, true) OVER w FROM rides WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 FOLLOWING)
----
1 | 9.5 | 7.0 | 1.25 | bus
2 | 9.5 | 7.0 | 3.50 | bus
3 | 12.0 | 9.5 | 3.50 | bus
4 | 7.0 | 7.0 | 2.00 | bus
5 | 7.0 | 7.0 | 4.75 | bus
6 | 7.0 | -2.0 | 2.00 | ferry
7 | 7.0 | -2.0 | 2.00 | ferry
8 | 7.0 | -2.0 | 4.75 | bus
9 | 19.5 | -2.0 | 0.50 | ferry

SELECT id, percentile(riders, 0.5) OVER (PARTITION BY zone ORDER BY id), percentile(fare, 1) OVER (PARTITION BY zone ORDER BY id ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING), median(fare) OVER (PARTITION BY zone) FROM rides
----
1 | 12.0 | 9.0 | 3.5
2 | 9.5 | 9.0 | 3.5
3 | 9.5 | NULL | 3.5
4 | 12.0 | NULL | 3.5
5 | 7.0 | 4.75 | 2.0
6 | 7.0 | 0.5 | 2.0
7 | 7.0 | NULL | 2.0
8 | NULL | NULL | NULL
9 | 41.0 | NULL | 6.0

SELECT percentile(riders, 1.5) FROM rides
---- error DATATYPE_MISMATCH

SELECT percentile(riders, fare) FROM rides
---- error DATATYPE_MISMATCH

SELECT percentile(riders, 0.5, riders) FROM rides
---- error NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION

SELECT percentile_cont(0.5) FROM rides
---- error INVALID_WITHIN_GROUP_EXPRESSION

SELECT percentile_disc(DISTINCT 0.5) WITHIN GROUP (ORDER BY id) FROM rides
---- error INVALID_WITHIN_GROUP_EXPRESSION

SELECT percentile_approx(riders, 0.5, 0) FROM rides
---- error DATATYPE_MISMATCH

SELECT zone, round(corr(id, fare), 9), round(covar_pop(riders, fare), 9), round(covar_samp(riders, fare), 9), round(skewness(fare), 9), round(kurtosis(fare), 9) FROM rides GROUP BY zone
----
east | NULL | 0.0 | NULL | NULL | NULL
north | 0.689748943 | 2.8125 | 5.625 | 0.462325037 | -1.5
south | -0.347960103 | 5.75 | 8.625 | 0.341864168 | -1.5
west | NULL | NULL | NULL | NULL | NULL

SELECT zone, regr_count(fare, riders), regr_avgx(fare, riders), regr_avgy(fare, riders), round(regr_slope(fare, riders), 9), round(regr_intercept(fare, riders), 9), round(regr_r2(fare, riders), 9), round(regr_sxx(fare, riders), 9), round(regr_syy(fare, riders), 9), round(regr_sxy(fare, riders), 9) FROM rides GROUP BY zone
----
east | 1 | 41.0 | 6.000000 | NULL | NULL | NULL | 0.0 | 0.0 | 0.0
north | 2 | 9.5 | 2.375000 | 0.45 | -1.9 | 1.0 | 12.5 | 2.53125 | 5.625
south | 3 | 4.0 | 2.416667 | 0.319444444 | 1.138888889 | 0.593049327 | 54.0 | 9.291666667 | 17.25
west | 0 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT regr_r2(1, id), regr_r2(id, 1), regr_slope(id, 1), skewness(1) FROM rides
----
1.0 | NULL | NULL | NULL

SELECT corr(id, 1) FROM rides
---- error DIVIDE_BY_ZERO

SELECT zone, mode(kind, true), mode() WITHIN GROUP (ORDER BY riders DESC), mode() WITHIN GROUP (ORDER BY riders), max_by(kind, riders), min_by(id, fare) FROM rides GROUP BY zone
----
east | tram | 41 | 41 | tram | 9
north | bus | 30 | 7 | NULL | 2
south | ferry | 7 | 7 | bus | 7
west | NULL | NULL | NULL | NULL | NULL

SELECT mode(id) WITHIN GROUP (ORDER BY id) FROM rides
---- error INVALID_WITHIN_GROUP_EXPRESSION

SELECT zone, listagg(kind, ', ') WITHIN GROUP (ORDER BY riders DESC NULLS FIRST, id), string_agg(DISTINCT upper(kind), '/') WITHIN GROUP (ORDER BY upper(kind) DESC), listagg(id) WITHIN GROUP (ORDER BY fare, id) FROM rides GROUP BY zone
----
east | tram | TRAM | 9
north | bus, tram, bus | TRAM/BUS | 4213
south | ferry, bus, ferry | FERRY/BUS | 756
west | NULL | NULL | 8

SELECT hex(listagg(x, X'00')), listagg(''), listagg(NULL, '-') FROM VALUES (X'0A'), (NULL), (X'0A') AS t(x)
----
0A000A | (empty) | NULL

SELECT listagg(DISTINCT kind) WITHIN GROUP (ORDER BY id) FROM rides
---- error INVALID_WITHIN_GROUP_EXPRESSION

SELECT listagg(kind) WITHIN GROUP (ORDER BY id) OVER (ORDER BY id) FROM rides
---- error INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC

SELECT zone, bit_and(riders), bit_or(riders), bit_xor(riders * 100000000000000000), bit_xor(DISTINCT riders) FROM rides GROUP BY zone
----
east | 41 | 41 | 4100000000000000000 | 41
north | 4 | 31 | 3509293619092783104 | 21
south | 6 | -1 | -200000000000000000 | -7
west | NULL | NULL | NULL | NULL

SELECT approx_count_distinct(id % 300), approx_count_distinct(id % 900), approx_count_distinct(id), approx_count_distinct(string(id), 0.02), approx_count_distinct(id / 7, 0.3) FROM range(5000)
----
296 | 919 | 4671 | 5073 | 5132

SELECT zone, approx_count_distinct(kind), approx_count_distinct(struct(kind, fare)), approx_count_distinct(map(id, kind)) FROM rides GROUP BY zone
----
east | 1 | 1 | 1
north | 2 | 4 | 4
south | 2 | 3 | 3
west | 0 | 1 | 1

SELECT histogram_numeric(id, 4), histogram_numeric(id / 3, 3), histogram_numeric(CAST(id / 7 AS DECIMAL(5, 2)), 2) FROM range(0, 50, 1, 1)
----
[{5, 11.0}, {18, 17.0}, {35, 16.0}, {46, 6.0}] | [{2.833333333333333, 18.0}, {8.666666666666666, 17.0}, {13.999999999999998, 15.0}] | [{0.07, 2.0}, {3.64, 48.0}]

SELECT histogram_numeric(id, 1) FROM rides
---- error DATATYPE_MISMATCH

SELECT avg(timestamp_seconds(id)), sum(timestamp_seconds(id)), max_by(id, fare, 2), min_by(kind, id, 3) FROM rides
----
5.0 | 45.0 | [3, 9] | [tram, bus, bus]

SELECT approx_count_distinct(id), approx_count_distinct(id % 1500), approx_count_distinct(id % 400, 0.1) FROM range(2200)
----
2076 | 1400 | 332
