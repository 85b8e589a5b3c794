CREATE TEMP VIEW sale AS SELECT * FROM VALUES
  ('tea', 1, 2.50BD, 0.5D, 9223372036854775000L, DATE '2024-03-09', true),
  ('tea', 2, 10.25BD, CAST('NaN' AS DOUBLE), -9223372036854775000L, DATE '2023-01-01', false),
  ('jam', 2, NULL, -0D, 9007199254740993L, NULL, NULL),
  ('jam', NULL, -1.75BD, 0D, 9007199254740995L, DATE '1960-12-31', true),
  (NULL, 3, NULL, NULL, NULL, NULL, true),
  ('', 3, 4.00BD, -3D, -5L, DATE '2024-03-09', false) AS t(item, units, price, weight, serial, day, paid)

SELECT item, count(*), count(units), sum(units), avg(units), sum(price), avg(price) FROM sale GROUP BY item
----
(empty) | 1 | 1 | 3 | 3.0 | 4.00 | 4.000000
NULL | 1 | 1 | 3 | 3.0 | NULL | NULL
jam | 2 | 1 | 2 | 2.0 | -1.75 | -1.750000
tea | 2 | 2 | 3 | 1.5 | 12.75 | 6.375000

SELECT item, min(weight), max(weight), sum(weight), min(serial), max(serial), sum(serial) FROM sale WHERE weight <> 0 OR weight IS NULL GROUP BY item
----
(empty) | -3.0 | -3.0 | -3.0 | -5 | -5 | -5
NULL | NULL | NULL | NULL | NULL | NULL | NULL
tea | 0.5 | NaN | NaN | -9223372036854775000 | 9223372036854775000 | 0

SELECT item, min(serial), max(serial), sum(serial), min(day), max(day), min(paid) FROM sale GROUP BY item
----
(empty) | -5 | -5 | -5 | 2024-03-09 | 2024-03-09 | false
NULL | NULL | NULL | NULL | NULL | NULL | true
jam | 9007199254740993 | 9007199254740995 | 18014398509481988 | 1960-12-31 | 1960-12-31 | true
tea | -9223372036854775000 | 9223372036854775000 | 0 | 2023-01-01 | 2024-03-09 | false

SELECT min(item), max(item), min(price), max(price) FROM sale
----
(empty) | tea | -1.75 | 10.25

SELECT count(*), sum(units), min(item), avg(price), max(weight) FROM sale WHERE units > 9
----
0 | NULL | NULL | NULL | NULL

SELECT item, count(*) FROM sale WHERE units > 9 GROUP BY item
----

SELECT weight, count(*) FROM sale GROUP BY weight
----
-3.0 | 1
0.0 | 2
0.5 | 1
NULL | 1
NaN | 1

SELECT units, paid, day, count(*) FROM sale GROUP BY units, paid, day
----
1 | true | 2024-03-09 | 1
2 | NULL | NULL | 1
2 | false | 2023-01-01 | 1
3 | false | 2024-03-09 | 1
3 | true | NULL | 1
NULL | true | 1960-12-31 | 1

SELECT serial, price, count(*) FROM sale GROUP BY 1, 2
----
-5 | 4.00 | 1
-9223372036854775000 | 10.25 | 1
9007199254740993 | NULL | 1
9007199254740995 | -1.75 | 1
9223372036854775000 | 2.50 | 1
NULL | NULL | 1

SELECT array(units, 2), struct(paid), count(*) FROM sale GROUP BY 1, 2
----
[1, 2] | {true} | 1
[2, 2] | {false} | 1
[2, 2] | {null} | 1
[3, 2] | {false} | 1
[3, 2] | {true} | 1
[null, 2] | {true} | 1

SELECT substring(item, 2, 1), upper(item), count(*) FROM sale GROUP BY 1, 2
----
(empty) | (empty) | 1
NULL | NULL | 1
a | JAM | 2
e | TEA | 2

SELECT count(DISTINCT units), count(DISTINCT item), sum(units) FILTER (WHERE paid), avg(units) FILTER (WHERE NOT paid) FROM sale
----
3 | 3 | 4 | 2.5

SELECT item, paid, sum(units), grouping_id() FROM sale GROUP BY ROLLUP (item, paid)
----
(empty) | NULL | 3 | 1
(empty) | false | 3 | 0
NULL | NULL | 11 | 3
NULL | NULL | 3 | 1
NULL | true | 3 | 0
jam | NULL | 2 | 0
jam | NULL | 2 | 1
jam | true | NULL | 0
tea | NULL | 3 | 1
tea | false | 2 | 0
tea | true | 1 | 0

SELECT sum(abs(serial)) FROM sale
---- error ARITHMETIC_OVERFLOW

SELECT sum(CAST(id AS DECIMAL(18, 2)) * 99999999999.99), avg(CAST(id AS DECIMAL(10, 0))) FROM range(30000)
----
44998499999995500150.0000 | 14999.5000

SELECT count(*), sum(n), max(n) FROM (SELECT id % 120000, CAST(id % 3 AS STRING), count(*) AS n FROM range(250000) GROUP BY 1, 2)
----
120000 | 250000 | 3

SELECT item FROM sale INTERSECT SELECT item FROM sale WHERE units = 3
----
(empty)
NULL

SELECT units FROM sale EXCEPT ALL SELECT * FROM VALUES (2), (NULL), (7)
----
1
2
3
3

SELECT units FROM sale INTERSECT ALL SELECT * FROM VALUES (2), (2), (2), (NULL)
----
2
2
NULL

SELECT units FROM sale UNION SELECT 2.5
----
1.0
2.0
2.5
3.0
NULL
