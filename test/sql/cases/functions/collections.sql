SELECT array_distinct(array(0D, -0D)), array_union(array(0D), array(-0D)), sort_array(array(0D, -0D, 0D)), array_remove(array(0D), -0D), array_contains(array(1), CAST(NULL AS INT))
----
[0.0] | [0.0] | [0.0, -0.0, 0.0] | [] | NULL

SELECT array_join(array(1.5, NULL), ',', NULL), array_append(array(), 1), array_append(array(1), 2.5D), slice(array(1,2), -3, 2), array_repeat(NULL, 2), arrays_zip(), element_at(map(1D, 'a'), 1), sequence(1, NULL), size(sequence(1, 3, 1L))
----
NULL | [1] | [1.0, 2.5] | [] | [null, null] | [] | a | NULL | 3

SET spark.sql.session.timeZone = Europe/Berlin

SELECT array_contains(a, 2), array_position(a, 2), array_remove(a, 2), array_distinct(a), array_min(a), array_max(a), sort_array(a, false), array_sort(a), array_compact(a), reverse(a), array_size(a), array_join(a, '/'), array_append(a, NULL), array_prepend(a, 0) FROM VALUES (array(3, NULL, 2, 3, NULL)), (array(1, NULL)), (array()), (NULL) t(a)
----
NULL | 0 | [1, null] | [1, null] | 1 | 1 | [1, null] | [1, null] | [1] | [null, 1] | 2 | 1 | [1, null, null] | [0, 1, null]
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
false | 0 | [] | [] | NULL | NULL | [] | [] | [] | [] | 0 | (empty) | [null] | [0]
true | 3 | [3, null, 3, null] | [3, null, 2] | 2 | 3 | [3, 3, 2, null, null] | [2, 3, 3, null, null] | [3, 2, 3] | [null, 3, 2, null, 3] | 5 | 3/2/3 | [3, null, 2, 3, null, null] | [0, 3, null, 2, 3, null]

SELECT array_union(a, b), array_intersect(a, b), array_except(a, b), arrays_overlap(a, b), arrays_zip(a, b), zip_with(a, b, (x, y) -> x + y) FROM VALUES (array(1, NULL, 1, 5), array(2L, NULL)), (array(1, 2), array(2L)), (array(NULL), array()), (NULL, array(1L)) t(a, b)
----
NULL | NULL | NULL | NULL | NULL | NULL
[1, 2] | [2] | [1] | true | [{1, 2}, {2, null}] | [3, null]
[1, null, 5, 2] | [null] | [1, 5] | NULL | [{1, 2}, {null, null}, {1, null}, {5, null}] | [3, null, null, null]
[null] | [] | [null] | false | [{null, null}] | [null]

SELECT array_contains(array(double('NaN')), double('NaN')), array_position(array(1D, 0D), -0D), array_distinct(array(double('NaN'), double('NaN'))), array_max(array(1D, double('NaN'))), array_contains(array(array(1), array(2)), array(2)), array_distinct(array(X'01', X'01')) = array(X'01'), array_contains(array(1, 2), 1.5)
----
true | 2 | [NaN] | NaN | true | true | false

SELECT array_contains(array(1), '1')
---- error DATATYPE_MISMATCH

SELECT array_contains(array(1), NULL)
---- error DATATYPE_MISMATCH

SELECT array_union(array(1), array('x'))
---- error DATATYPE_MISMATCH

SELECT array_distinct(array(map(1, 2)))
---- error DATATYPE_MISMATCH

SELECT i, array_insert(array(1, 2), i, 9), slice(array(1, 2, 3), i, 2), array_repeat('x', i) FROM VALUES (1), (3), (5), (-1), (-3), (-5), (NULL) t(i)
----
-1 | [1, 2, 9] | [3] | []
-3 | [9, 1, 2] | [1, 2] | []
-5 | [9, null, null, 1, 2] | [] | []
1 | [9, 1, 2] | [1, 2] | [x]
3 | [1, 2, 9] | [3] | [x, x, x]
5 | [1, 2, null, null, 9] | [] | [x, x, x, x, x]
NULL | NULL | NULL | NULL

SELECT array_insert(array(1), 0, 2)
---- error INVALID_INDEX_OF_ZERO

SELECT slice(array(1), 0, 2)
---- error INVALID_PARAMETER_VALUE

SELECT flatten(array(array(1), NULL)), flatten(array(array(array(1)), array(array(2)))), reverse('añ😀'), reverse(120), typeof(arrays_zip(array(1), array('x'))), array_distinct(NULL)
----
NULL | [[1], [2]] | 😀ña | 021 | array<struct<0:int,1:string>> | NULL

SELECT shuffle(sequence(1, 9), 7)
----
[7, 2, 5, 8, 4, 3, 9, 6, 1]

SELECT sequence(1Y, 3Y), sequence(2, -2, -3), sequence(5, 5, 0), sequence(9223372036854775806L, 9223372036854775807L), sequence(DATE '2024-01-31', DATE '2024-04-30', INTERVAL 1 MONTH), sequence(DATE '2024-03-02', DATE '2024-02-28')
----
[1, 2, 3] | [2, -1] | [5] | [9223372036854775806, 9223372036854775807] | [2024-01-31, 2024-02-29, 2024-03-31, 2024-04-30] | [2024-03-02, 2024-03-01, 2024-02-29, 2024-02-28]

SELECT sequence(TIMESTAMP '2024-03-30 12:00:00', TIMESTAMP '2024-04-01 12:00:00'), sequence(TIMESTAMP '2024-03-31 01:00:00', TIMESTAMP '2024-03-31 04:00:00', INTERVAL 1 HOUR), sequence(DATE '2024-01-01', DATE '2024-01-05', INTERVAL 36 HOURS)
----
[2024-03-30 12:00:00, 2024-03-31 12:00:00, 2024-04-01 12:00:00] | [2024-03-31 01:00:00, 2024-03-31 03:00:00, 2024-03-31 04:00:00] | [2024-01-01, 2024-01-02, 2024-01-04]

SELECT sequence(1.5, 3)
---- error DATATYPE_MISMATCH

SELECT sequence(1, 9000000000)
---- error COLLECTION_SIZE_LIMIT_EXCEEDED

SELECT map_keys(m), map_values(m), map_entries(m), map_contains_key(m, 2L), map_filter(m, (k, v) -> v > 'a'), transform_keys(m, (k, v) -> -k), transform_values(m, (k, v) -> k), map_zip_with(m, map(2L, 5, 7L, 6), (k, a, b) -> concat(k, a, b)), map_concat(m, map(9, 'z')) FROM VALUES (map(1, NULL, 2, 'b')), (NULL) t(m)
----
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
[1, 2] | [null, b] | [{1, null}, {2, b}] | true | {2 -> b} | {-1 -> null, -2 -> b} | {1 -> 1, 2 -> 2} | {1 -> null, 2 -> 2b5, 7 -> null} | {1 -> null, 2 -> b, 9 -> z}

SELECT str_to_map('a:1:2,b,c:'), str_to_map(''), str_to_map('a=1;b=2', '[;]', '='), map_from_entries(array(struct(1, 2), NULL)), map_concat()
----
{a -> 1:2, b -> null, c -> } | { -> null} | {a -> 1, b -> 2} | NULL | {}

SELECT map_concat(map(1, 2), map(1, 3))
---- error DUPLICATED_MAP_KEY

SELECT transform_keys(map(1, 2), (k, v) -> CAST(NULL AS INT))
---- error NULL_MAP_KEY

SELECT exists(a, x -> x > 1), forall(a, x -> x > 0), filter(a, (x, i) -> x > i), aggregate(a, 0, (s, x) -> s + x, s -> s * 2), reduce(a, CAST(NULL AS INT), (s, x) -> coalesce(s, x)) FROM VALUES (array(1, NULL)), (array(2, 0)), (array()), (NULL) t(a)
----
NULL | NULL | NULL | NULL | NULL
NULL | NULL | [1] | NULL | 1
false | true | [] | 0 | NULL
true | false | [2] | 4 | 2

SELECT aggregate(array(1, 2), named_struct('n', 0, 'sum', 0), (s, x) -> struct(s.n + 1, s.sum + x), s -> s.sum / s.n)
----
1.5

SELECT aggregate(array(1.5), 0, (s, x) -> s + x)
---- error DATATYPE_MISMATCH

SELECT array_sort(array(1, NULL, 2), (a, b) -> a - b)
---- error COMPARATOR_RETURNS_NULL

SELECT filter(array(1), x -> x)
---- error DATATYPE_MISMATCH
