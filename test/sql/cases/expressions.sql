CREATE TEMP VIEW basket AS SELECT * FROM VALUES
  (1, array('x', NULL), map('k', 1), named_struct('w', 2, 'tags', array(7, 8)), 'a,b'),
  (2, array(), map(), named_struct('w', NULL, 'tags', NULL), ''),
  (3, NULL, NULL, NULL, NULL) AS t(id, items, counts, box, csv)

CREATE TEMP VIEW truth AS SELECT * FROM VALUES (true), (false), (NULL) AS t(p)

SELECT id, posexplode(items) FROM basket
----
1 | 0 | x
1 | 1 | NULL

SELECT id, posexplode_outer(items) FROM basket
----
1 | 0 | x
1 | 1 | NULL
2 | NULL | NULL
3 | NULL | NULL

SELECT id, explode_outer(counts) FROM basket
----
1 | k | 1
2 | NULL | NULL
3 | NULL | NULL

SELECT id, box.w, explode_outer(box.tags) FROM basket
----
1 | 2 | 7
1 | 2 | 8
2 | NULL | NULL
3 | NULL | NULL

SELECT id, posexplode_outer(split(csv, ',')) FROM basket
----
1 | 0 | a
1 | 1 | b
2 | 0 | (empty)
3 | NULL | NULL

SELECT id, stack(2, id, 'p', id + 10) FROM basket
----
1 | 1 | p
1 | 11 | NULL
2 | 12 | NULL
2 | 2 | p
3 | 13 | NULL
3 | 3 | p

SELECT id, transform(box.tags, (tag, i) -> tag * id + i) FROM basket
----
1 | [7, 9]
2 | NULL
3 | NULL

SELECT a.p, b.p, a.p AND b.p, a.p OR b.p, NOT a.p, a.p <=> b.p, a.p < b.p FROM truth a, truth b
----
NULL | NULL | NULL | NULL | NULL | true | NULL
NULL | false | false | NULL | NULL | false | NULL
NULL | true | NULL | true | NULL | false | NULL
false | NULL | false | NULL | true | false | NULL
false | false | false | false | true | true | false
false | true | false | true | true | false | true
true | NULL | NULL | true | false | false | NULL
true | false | false | true | false | false | false
true | true | true | true | false | true | false

SELECT id, box.w IN (2, NULL), id IN (1, box.w), csv IN ('', 'z'), id IN (2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, NULL) FROM basket
----
1 | true | true | false | NULL
2 | NULL | NULL | true | true
3 | NULL | NULL | NULL | NULL

SELECT id, CASE WHEN id = 2 THEN NULL ELSE 6 / (id - 2) END, coalesce(box.w, 9 div (id - 1)) FROM basket
----
1 | -6.0 | 2
2 | NULL | 9
3 | 6.0 | 4

SELECT 6 / (id - 2) FROM basket
---- error DIVIDE_BY_ZERO

SELECT id * 3002399751580331L, id * -3002399751580331L + 1, CAST(id * 3002399751580331L AS DOUBLE), CAST(id AS DECIMAL(30, 18)) FROM basket
----
3002399751580331 | -3002399751580330 | 3.002399751580331E15 | 1.000000000000000000
6004799503160662 | -6004799503160661 | 6.004799503160662E15 | 2.000000000000000000
9007199254740993 | -9007199254740992 | 9.007199254740992E15 | 3.000000000000000000

SELECT id * 4611686018427387904L FROM basket
---- error ARITHMETIC_OVERFLOW

SELECT id * 1073741824 FROM basket
---- error ARITHMETIC_OVERFLOW

SELECT nanvl(x, 1 / (x - 2)) FROM VALUES (2D), (double('NaN')) AS t(x)
----
2.0
NaN

SELECT -(INTERVAL '-178956970-8' YEAR TO MONTH)
---- error INTERVAL_ARITHMETIC_OVERFLOW
