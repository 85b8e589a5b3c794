-- Trees that node-sql-parser gets wrong
SELECT false AND false OR true AS a, true OR true AND false AS b, NOT false AND false AS c
= [["a","b","c"],["t","t","f"]]
SELECT id FROM crew WHERE id = 1 OR ship = 20 AND id = 3
= [["id"],["1"],["3"]]
SELECT id FROM crew WHERE id = 1 AND ship = 20 OR id = 3 AND ship = 20 OR NOT id < 7
= [["id"],["3"],["7"]]
SELECT id, title FROM crew NATURAL JOIN ships
= [["id","title"],["1","Tern"],["2","Tern"],["3","Skua"],["4","Skua"],["6","Tern"]]
SELECT * FROM ships NATURAL LEFT JOIN logs
= [["ship","title","tons","id","seen","miles"],["10","Tern","5000000000","1","2024-03-09 23:59:59","7"],["10","Tern","5000000000","2","2024-03-10 02:30:00","-7"],["10","Tern","5000000000","5","2023-01-01 00:00:00",null],["20","Skua","7","3","2024-12-30 12:00:05","0"],["20","Skua","7","4",null,"2147483647"],["30","Auk_1%",null,null,null,null]]
SELECT crew.id, ships.ship FROM crew CROSS JOIN ships WHERE id < 3
= [["id","ship"],["1","10"],["1","20"],["1","30"],["2","10"],["2","20"],["2","30"]]
SELECT c.id, l.id FROM crew c JOIN ships s ON c.ship = s.ship, logs l WHERE l.id = c.id
= [["id","id"],["1","1"],["2","2"],["3","3"],["4","4"]]
SELECT count(*) FROM crew c, ships s RIGHT JOIN logs l ON s.ship = l.id
= [["count"],["35"]]
SELECT 1 AS x UNION SELECT 2 INTERSECT SELECT 3
= [["x"],["1"]]
SELECT 1 AS x INTERSECT SELECT 1 UNION SELECT 2 EXCEPT SELECT 1
= [["x"],["2"]]
SELECT ship FROM ships UNION SELECT id FROM logs ORDER BY ship DESC LIMIT 4
= [["ship"],["30"],["20"],["10"],["5"]]
SELECT ship FROM ships EXCEPT (SELECT ship FROM logs)
= [["ship"],["30"]]
SELECT -9007199254740993 AS a, 9007199254740993 AS b, -9223372036854775808 AS c
= [["a","b","c"],["-9007199254740993","9007199254740993","-9223372036854775808"]]
SELECT concat(0.1234567890123456789012, '!') AS a, concat(123456789012345678901234567890, '!') AS b
= [["a","b"],["0.1234567890123456789012!","123456789012345678901234567890!"]]
SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT (SELECT 1 + 1)))))))))) AS deep
= [["deep"],["2"]]

-- Operators
SELECT 7 / 2, -7 / 2, 7 % 3, -7 % 3, 7 % -3
= [["?column?","?column?","?column?","?column?","?column?"],["3","-3","1","-1","1"]]
SELECT id, miles / 2 AS half, miles % 2 AS odd FROM logs
= [["id","half","odd"],["1","3","1"],["2","-3","-1"],["3","0","0"],["4","1073741823","1"],["5",null,null]]
SELECT 1 + 2 * 3 - 4 AS a, (1 + 2) * 3 AS b, 10 - 2 - 3 AS c, 100 / 10 / 5 AS d, 2 * -3 AS e, - - 2 AS f, 1-2 AS g
= [["a","b","c","d","e","f","g"],["3","9","5","2","-6","2","-1"]]
SELECT id, pay / 3 AS a, pay * 1.1 AS b, pay - id AS c, pay % 7 AS d FROM crew
= [["id","a","b","c","d"],["1","400.1666666666666667","1320.550","1199.50","3.50"],["2","300.0000000000000000","990.000","898.00","4.00"],["3",null,null,null,null],["4","500.0833333333333333","1650.275","1496.25","2.25"],["5","233.3666666666666667","770.110","695.10","0.10"],["6","300.0000000000000000","990.000","894.00","4.00"],["7","-1.11000000000000000000","-3.663","-10.33","-3.33"]]
SELECT id, rating / 2 AS a, rating * id AS b, -rating + 1 AS c FROM crew
= [["id","a","b","c"],["1","1.25","2.5","-1.5"],["2","1.75","7","-2.5"],["3","-0.75","-4.5","2.5"],["4",null,null,null],["5","0.05","0.5","0.9"],["6","2","24","-3"],["7","0","0","1"]]
SELECT id, id / 3 * 100 AS a, 100.0 * id / 7 AS b, id / 7.0 + id / 3.0 AS c FROM crew
= [["id","a","b","c"],["1","0","14.2857142857142857","0.47619047619047619047"],["2","0","28.5714285714285714","0.95238095238095238096"],["3","100","42.8571428571428571","1.42857142857142857143"],["4","100","57.1428571428571429","1.90476190476190472857"],["5","100","71.4285714285714286","2.38095238095238098571"],["6","200","85.7142857142857143","2.85714285714285714286"],["7","200","100.0000000000000000","3.33333333333333330000"]]
SELECT 1 / 0 AS x
= error
SELECT id, 10 % miles AS x FROM logs
= error
SELECT 1.5 / 0 AS x
= error
SELECT miles + 1 AS x FROM logs
= error
SELECT tons * tons AS x FROM ships
= error
SELECT 6 & 3 AS a, 6 | 3 AS b, 1 + 2 & 6 AS c, 1 | 2 & 4 AS d
= [["a","b","c","d"],["2","7","2","0"]]
SELECT 2 ^ 3 AS a, 2 * 3 ^ 2 AS b
= [["a","b"],["8","18"]]
SELECT id, pay > 900, pay <> 900, pay != 900, pay >= 900 FROM crew
= [["id","?column?","?column?","?column?","?column?"],["1","t","t","t","t"],["2","f","f","f","t"],["3",null,null,null,null],["4","t","t","t","t"],["5","f","t","t","f"],["6","f","f","f","t"],["7","f","t","t","f"]]
SELECT id FROM crew WHERE pay BETWEEN 800 AND 1200 + 1 AND ship = 10
= [["id"],["1"],["2"],["6"]]
SELECT id FROM crew WHERE id NOT BETWEEN 2 AND 6 OR name IS NULL
= [["id"],["1"],["5"],["7"]]
SELECT id, ship IN (10, NULL) AS a, ship NOT IN (10, 40) AS b FROM crew
= [["id","a","b"],["1","t","f"],["2","t","f"],["3",null,"t"],["4",null,"t"],["5",null,null],["6","t","f"],["7",null,"f"]]
SELECT id, active IS TRUE AS a, active IS NOT FALSE AS b, active IS UNKNOWN AS c, pay IS NOT NULL AS d FROM crew
= [["id","a","b","c","d"],["1","t","t","f","t"],["2","f","f","f","t"],["3","t","t","f","f"],["4","f","t","t","t"],["5","f","f","f","t"],["6","t","t","f","t"],["7","t","t","f","t"]]
SELECT id, pay > 1000 IS NULL AS a, NOT pay IS NULL AS b, pay + 1 IS NULL AS c FROM crew
= [["id","a","b","c"],["1","f","t","f"],["2","f","t","f"],["3","t","f","t"],["4","f","t","f"],["5","f","t","f"],["6","f","t","f"],["7","f","t","f"]]
SELECT id FROM crew WHERE active
= [["id"],["1"],["3"],["6"],["7"]]
SELECT id FROM crew WHERE NOT active OR active = true AND id > 5
= [["id"],["2"],["5"],["6"],["7"]]
SELECT id FROM crew WHERE name LIKE 'A%' OR name LIKE '_o'
= [["id"],["1"],["2"]]
SELECT id FROM crew WHERE name NOT LIKE '%a%' AND id > 1
= [["id"],["2"],["3"],["6"]]
SELECT ship FROM ships WHERE title LIKE '%\_1\%'
= [["ship"],["30"]]
SELECT ship FROM ships WHERE title LIKE '%!%' ESCAPE '!' AND ship > 0
= [["ship"],["30"]]
SELECT id FROM crew WHERE name = 'ana'
= [["id"],["4"]]
SELECT 'a' = 'a ' AS a, 'a' < 'B' AS b, NULL = NULL AS c
= [["a","b","c"],["f","f",null]]
SELECT id FROM crew WHERE id = '3' OR pay = '900'
= [["id"],["2"],["3"],["6"]]
SELECT id FROM crew WHERE hired >= '2021-01-31' AND hired < '2023-01-01'
= [["id"],["1"],["6"]]
SELECT id FROM crew WHERE hired < '2021-01-31 10:00:00'
= [["id"],["2"],["5"],["7"]]
SELECT id FROM logs WHERE seen BETWEEN '2024-03-09' AND '2024-03-10'
= [["id"],["1"]]
SELECT id, CASE WHEN pay > 1000 THEN 'high' WHEN pay > 0 AND active THEN 'low' ELSE 'other' END AS band FROM crew
= [["id","band"],["1","high"],["2","other"],["3","other"],["4","high"],["5","other"],["6","low"],["7","other"]]
SELECT id, CASE ship WHEN 10 THEN 1 WHEN 20 THEN CASE WHEN active THEN 2.5 END END AS x FROM crew
= [["id","x"],["1","1"],["2","1"],["3","2.5"],["4",null],["5",null],["6","1"],["7",null]]
SELECT 1 + NULL AS a, NULL / 2 AS b, '3' + 4 AS c
= [["a","b","c"],[null,null,"7"]]

-- Names and literals
SELECT 'it''s' AS a, '' AS b, 'a -- b' AS c, '/* d */' AS d /* gone */ -- gone
= [["a","b","c","d"],["it's","","a -- b","/* d */"]]
SELECT 'a\nb' AS a, 'c\\d' AS b
= [["a","b"],["a\\nb","c\\\\d"]]
SELECT id AS Upper_Case, name called, ship AS value FROM crew WHERE id = 1;
= [["upper_case","called","value"],["1","Ana","10"]]
SELECT c.*, s.title FROM crew AS c JOIN ships AS s ON s.ship = c.ship WHERE c.id = 1
= [["id","name","ship","pay","rating","hired","active","title"],["1","Ana","10","1200.50","2.5","2021-01-31","t","Tern"]]
SELECT id + 1, upper(name), 'text', 1.50, NULL, (id), coalesce(ship, 0), CASE WHEN id = 1 THEN 2 END FROM crew WHERE id = 1
= [["?column?","upper","?column?","?column?","?column?","id","coalesce","case"],["2","ANA","text","1.50",null,"1","10","2"]]
SELECT count(*), max(id), sum(pay) + 1 FROM crew
= [["count","max","?column?"],["7","7","5198.52"]]
SELECT 1e3 AS a, 1.5e-2 AS b, .5 AS c, 5. AS d
= [["a","b","c","d"],["1000","0.015","0.5","5"]]
SELECT nothing FROM crew
= error
SELECT id FROM crew WHERE
= error
SELECT id id id FROM crew
= error
SELECT id, FROM crew
= error

-- Order and limits
SELECT id, pay FROM crew ORDER BY pay, id
= [["id","pay"],["7","-3.33"],["5","700.10"],["2","900.00"],["6","900.00"],["1","1200.50"],["4","1500.25"],["3",null]]
SELECT id, pay FROM crew ORDER BY pay DESC, id DESC
= [["id","pay"],["3",null],["4","1500.25"],["1","1200.50"],["6","900.00"],["2","900.00"],["5","700.10"],["7","-3.33"]]
SELECT name FROM crew ORDER BY 1
= [["name"],["12 oars"],["Ana"],["Chidi Obi"],["Zoë"],["ana"],["bo"],[null]]
SELECT id FROM crew ORDER BY ship DESC, rating ASC
= [["id"],["5"],["7"],["3"],["4"],["1"],["2"],["6"]]
SELECT -id AS id FROM crew ORDER BY id
= [["id"],["-7"],["-6"],["-5"],["-4"],["-3"],["-2"],["-1"]]
SELECT -id AS id FROM crew ORDER BY id + 0
= [["id"],["-1"],["-2"],["-3"],["-4"],["-5"],["-6"],["-7"]]
SELECT -id AS id FROM crew ORDER BY crew.id
= [["id"],["-1"],["-2"],["-3"],["-4"],["-5"],["-6"],["-7"]]
SELECT id FROM crew ORDER BY pay IS NULL, pay DESC, id
= [["id"],["4"],["1"],["2"],["6"],["5"],["7"],["3"]]
SELECT ship, sum(pay) AS pay FROM crew GROUP BY ship ORDER BY sum(pay) DESC
= [["ship","pay"],["10","3000.50"],["20","1500.25"],[null,"700.10"],["40","-3.33"]]
SELECT id FROM crew ORDER BY id LIMIT 2 OFFSET 3
= [["id"],["4"],["5"]]
SELECT id FROM crew ORDER BY id LIMIT 0
= [["id"]]
SELECT id FROM crew ORDER BY id OFFSET 5 ROWS
= [["id"],["6"],["7"]]
SELECT id FROM crew ORDER BY id OFFSET 1 ROW FETCH NEXT 2 ROWS ONLY
= [["id"],["2"],["3"]]
SELECT id FROM crew ORDER BY id DESC FETCH FIRST ROW ONLY
= [["id"],["7"]]
SELECT id FROM crew LIMIT -1
= error
SELECT DISTINCT ship FROM crew ORDER BY ship
= [["ship"],["10"],["20"],["40"],[null]]
SELECT DISTINCT id % 2 AS id FROM crew ORDER BY id % 2 DESC
= [["id"],["1"],["0"]]
SELECT ALL ship FROM crew
= [["ship"],["10"],["10"],["10"],["20"],["20"],["40"],[null]]

-- Joins, sets and subqueries
SELECT id, title FROM crew c LEFT JOIN ships s ON c.ship = s.ship AND s.tons > 10
= [["id","title"],["1","Tern"],["2","Tern"],["3",null],["4",null],["5",null],["6","Tern"],["7",null]]
SELECT id, title FROM crew c RIGHT OUTER JOIN ships s ON c.ship = s.ship
= [["id","title"],["1","Tern"],["2","Tern"],["3","Skua"],["4","Skua"],["6","Tern"],[null,"Auk_1%"]]
SELECT ship, id, title FROM crew LEFT JOIN ships USING (ship)
= [["ship","id","title"],["10","1","Tern"],["10","2","Tern"],["10","6","Tern"],["20","3","Skua"],["20","4","Skua"],["40","7",null],[null,"5",null]]
SELECT crew.name, miles FROM crew INNER JOIN logs USING (id, ship)
= [["name","miles"],["Ana","7"],["Chidi Obi","0"],["ana","2147483647"],["bo","-7"]]
SELECT s.title, c.id, l.id FROM ships s LEFT JOIN (crew c JOIN logs l ON c.id = l.id) ON s.ship = c.ship
= [["title","id","id"],["Auk_1%",null,null],["Skua","3","3"],["Skua","4","4"],["Tern","1","1"],["Tern","2","2"]]
SELECT a.id, b.id FROM crew a, crew b WHERE a.pay = b.pay AND a.id < b.id
= [["id","id"],["2","6"]]
SELECT c.id FROM crew c JOIN ships s ON c.ship = s.ship OR c.id = 5 AND s.ship = 30 JOIN logs l ON l.id = c.id
= [["id"],["1"],["2"],["3"],["4"],["5"]]
SELECT ship FROM crew UNION ALL SELECT ship FROM ships UNION ALL SELECT 1 UNION SELECT 2 UNION ALL SELECT 2
= [["ship"],["1"],["10"],["2"],["2"],["20"],["30"],["40"],[null]]
SELECT ship FROM crew INTERSECT ALL SELECT ship FROM logs
= [["ship"],["10"],["10"],["10"],["20"],["20"]]
SELECT ship FROM crew EXCEPT ALL SELECT ship FROM ships
= [["ship"],["10"],["10"],["20"],["40"],[null]]
(SELECT id FROM crew ORDER BY id DESC LIMIT 2) UNION ALL (SELECT id FROM logs ORDER BY id LIMIT 1) ORDER BY 1
= [["id"],["1"],["6"],["7"]]
(SELECT 1 AS x UNION SELECT 2) INTERSECT SELECT 2
= [["x"],["2"]]
SELECT ship FROM crew UNION SELECT 5 ORDER BY ship
= [["ship"],["5"],["10"],["20"],["40"],[null]]
WITH paid AS (SELECT * FROM crew WHERE pay > 800), n (total) AS (SELECT count(*) FROM paid) SELECT id, total FROM paid, n
= [["id","total"],["1","4"],["2","4"],["4","4"],["6","4"]]
WITH x AS (SELECT 1 AS v) SELECT v FROM x UNION ALL SELECT v + 1 FROM x ORDER BY v DESC LIMIT 1
= [["v"],["2"]]
SELECT t.n FROM (SELECT ship, count(*) AS n FROM crew GROUP BY ship) t WHERE t.n > 1
= [["n"],["2"],["3"]]
SELECT id FROM crew WHERE pay > (SELECT avg(pay) FROM crew)
= [["id"],["1"],["2"],["4"],["6"]]
SELECT id, (SELECT max(miles) FROM logs l WHERE l.ship = c.ship) AS most FROM crew c
= [["id","most"],["1","7"],["2","7"],["3","2147483647"],["4","2147483647"],["5",null],["6","7"],["7",null]]
SELECT id FROM crew c WHERE EXISTS (SELECT 1 FROM logs l WHERE l.id = c.id AND l.miles > 0)
= [["id"],["1"],["4"]]
SELECT ship FROM ships s WHERE NOT EXISTS (SELECT * FROM crew c WHERE c.ship = s.ship) OR ship = 10
= [["ship"],["10"],["30"]]
SELECT ship FROM ships WHERE ship NOT IN (SELECT ship FROM crew)
= [["ship"]]
SELECT id FROM crew WHERE ship IN (SELECT ship FROM ships UNION SELECT 40)
= [["id"],["1"],["2"],["3"],["4"],["6"],["7"]]
SELECT id FROM crew WHERE (id, ship) IN (SELECT id, ship FROM logs)
= [["id"],["1"],["2"],["3"],["4"]]
SELECT id FROM crew WHERE ship = ANY (SELECT ship FROM logs) AND id <> ALL (SELECT id FROM logs)
= [["id"],["6"]]
SELECT (SELECT id FROM crew) AS x
= error

-- Aggregates and windows
SELECT ship, count(*) AS n, count(pay) AS paid, count(DISTINCT pay) AS kinds, min(name) AS a, max(hired) AS b FROM crew GROUP BY ship
= [["ship","n","paid","kinds","a","b"],["10","3","3","2","Ana","2022-10-09"],["20","2","1","1","Chidi Obi","2023-12-31"],["40","1","1","1","12 oars","2021-01-03"],[null,"1","1","1",null,"2019-07-04"]]
SELECT avg(id) AS a, avg(pay) AS b, avg(rating) AS c, sum(id) / count(*) AS d, sum(DISTINCT pay) AS e FROM crew
= [["a","b","c","d","e"],["4.0000000000000000","866.2533333333333333","1.4333333333333333","4","4297.52"]]
SELECT avg(miles) * 100 AS a, sum(miles) AS b FROM logs WHERE id < 4 OR id = 4
= [["a","b"],["53687091175.00000000","2147483647"]]
SELECT sum(tons) / 2 AS a, avg(tons) AS b FROM ships
= [["a","b"],["2500000003.50000000","2500000003.50000000"]]
SELECT sum(id / 3) AS a, avg(id / 3) AS b, round(avg(pay), 1) AS c, round(100.0 * count(pay) / count(*), 2) AS d FROM crew
= [["a","b","c","d"],["7","1.00000000000000000000","866.3","85.71"]]
SELECT sum(id) AS a, count(*) AS b, avg(id) AS c FROM crew WHERE id > 100
= [["a","b","c"],[null,"0",null]]
SELECT stddev(rating) * 1e0 AS a, variance(rating) AS b, stddev_samp(rating) AS c, var_pop(rating) AS d FROM crew
= [["a","b","c","d"],["2.210580617545234","4.886666666666667","2.210580617545234","4.072222222222222"]]
SELECT id % 2 AS odd, count(*) AS n FROM crew GROUP BY odd
= [["odd","n"],["0","3"],["1","4"]]
SELECT id / 2 AS half, pay > 800 AS well, count(*) AS n FROM crew GROUP BY id / 2, pay > 800
= [["half","well","n"],["0","t","1"],["1","t","1"],["1",null,"1"],["2","f","1"],["2","t","1"],["3","f","1"],["3","t","1"]]
SELECT ship, count(*) AS n FROM crew GROUP BY 1 HAVING count(*) > 1 AND max(id) > 4 OR ship = 40
= [["ship","n"],["10","3"],["40","1"]]
SELECT ship, sum(pay) AS pay FROM crew GROUP BY ship HAVING sum(pay) > 1000
= [["ship","pay"],["10","3000.50"],["20","1500.25"]]
SELECT ship % 20 AS ship, count(*) AS n FROM crew GROUP BY ship
= [["ship","n"],["0","1"],["0","2"],["10","3"],[null,"1"]]
SELECT id, row_number() OVER (ORDER BY pay, id) AS a, rank() OVER (ORDER BY pay DESC) AS b, dense_rank() OVER (PARTITION BY ship ORDER BY pay) AS c FROM crew
= [["id","a","b","c"],["1","5","3","2"],["2","3","4","1"],["3","7","1","2"],["4","6","2","1"],["5","2","6","1"],["6","4","4","1"],["7","1","7","1"]]
SELECT id, sum(pay) OVER (ORDER BY pay) AS a, count(*) OVER () AS b, avg(id) OVER (PARTITION BY ship) AS c FROM crew
= [["id","a","b","c"],["1","3697.27","7","3.0000000000000000"],["2","2496.77","7","3.0000000000000000"],["3","5197.52","7","3.5000000000000000"],["4","5197.52","7","3.5000000000000000"],["5","696.77","7","5.0000000000000000"],["6","2496.77","7","3.0000000000000000"],["7","-3.33","7","7.0000000000000000"]]
SELECT id, sum(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING) AS a, max(id) OVER (ORDER BY id DESC ROWS 2 PRECEDING) AS b FROM crew
= [["id","a","b"],["1","6","3"],["2","10","4"],["3","14","5"],["4","18","6"],["5","22","7"],["6","18","7"],["7","13","7"]]
SELECT id, count(*) OVER (ORDER BY ship RANGE BETWEEN 10 PRECEDING AND CURRENT ROW) AS a FROM crew
= [["id","a"],["1","3"],["2","3"],["3","5"],["4","5"],["5","1"],["6","3"],["7","1"]]
SELECT id, lag(pay) OVER w AS a, lead(id, 2) OVER w AS b, first_value(name) OVER w AS c, last_value(id) OVER w AS d, nth_value(id, 2) OVER w AS e FROM crew WINDOW w AS (PARTITION BY ship ORDER BY id)
= [["id","a","b","c","d","e"],["1",null,"6","Ana","1",null],["2","1200.50",null,"Ana","2","2"],["3",null,null,"Chidi Obi","3",null],["4",null,null,"Chidi Obi","4","4"],["5",null,null,null,"5",null],["6","900.00",null,"Ana","6","2"],["7",null,null,"12 oars","7",null]]
SELECT id, ntile(3) OVER (ORDER BY id) AS a, round(100 * percent_rank() OVER (ORDER BY id)) AS b FROM crew
= [["id","a","b"],["1","1","0"],["2","1","17"],["3","1","33"],["4","2","50"],["5","2","67"],["6","3","83"],["7","3","100"]]
SELECT ship, sum(pay) / sum(sum(pay)) OVER () AS share FROM crew GROUP BY ship
= [["ship","share"],["10","0.57729455586510489618"],["20","0.28864727793255244809"],["40","-0.00064069017531438070"],[null,"0.13469885637765703643"]]

-- Functions
SELECT id, round(rating) AS a, floor(rating) AS b, ceil(rating) + 1 AS c, abs(rating) AS d, sign(rating) AS e FROM crew
= [["id","a","b","c","d","e"],["1","2","2","4","2.5","1"],["2","4","3","5","3.5","1"],["3","-2","-2","0","1.5","-1"],["4",null,null,null,null,null],["5","0","0","2","0.1","1"],["6","4","4","5","4","1"],["7","0","0","1","0","0"]]
SELECT id, round(pay) AS a, round(pay, 1) AS b, round(pay, -2) AS c, floor(pay) AS d, ceiling(pay) AS e FROM crew
= [["id","a","b","c","d","e"],["1","1201","1200.5","1200","1200","1201"],["2","900","900.0","900","900","900"],["3",null,null,null,null,null],["4","1500","1500.3","1500","1500","1501"],["5","700","700.1","700","700","701"],["6","900","900.0","900","900","900"],["7","-3","-3.3","0","-4","-3"]]
SELECT floor(7) / 2 AS a, round(7) / 2 AS b, floor(7.5) / 2 AS c, round(-2.5) AS d, round(1234, -2) AS e
= [["a","b","c","d","e"],["3.5","3.5","3.5000000000000000","-3","1200"]]
SELECT mod(-7, 3) AS a, power(2, 10) AS b, sqrt(16) AS c, exp(0) AS d, ln(1) AS e, log(100) AS f, log(2, 8) AS g, log10(1000) AS h
= [["a","b","c","d","e","f","g","h"],["-1","1024","4","1","0","2","3.0000000000000000","3"]]
SELECT sqrt(-1) AS x
= error
SELECT ln(0) AS x
= error
SELECT power(-8, 0.5) AS x
= error
SELECT id, coalesce(pay, 0) AS a, nullif(ship, 10) AS b, greatest(id, ship) AS c, least(pay, 1000) AS d FROM crew
= [["id","a","b","c","d"],["1","1200.50",null,"10","1000"],["2","900.00",null,"10","900.00"],["3","0","20","20","1000"],["4","1500.25","20","20","1000"],["5","700.10",null,"5","700.10"],["6","900.00",null,"10","900.00"],["7","-3.33","40","40","-3.33"]]
SELECT id, length(name) AS a, char_length(name) AS b, upper(name) AS c, lower(name) AS d, reverse(name) AS e FROM crew
= [["id","a","b","c","d","e"],["1","3","3","ANA","ana","anA"],["2","2","2","BO","bo","ob"],["3","9","9","CHIDI OBI","chidi obi","ibO idihC"],["4","3","3","ANA","ana","ana"],["5",null,null,null,null,null],["6","3","3","ZOË","zoë","ëoZ"],["7","7","7","12 OARS","12 oars","srao 21"]]
SELECT id, concat(name, '-', ship) AS a, concat_ws('/', id, name, pay, rating, hired, active) AS b FROM crew
= [["id","a","b"],["1","Ana-10","1/Ana/1200.50/2.5/2021-01-31/t"],["2","bo-10","2/bo/900.00/3.5/2020-02-29/f"],["3","Chidi Obi-20","3/Chidi Obi/-1.5/2023-12-31/t"],["4","ana-20","4/ana/1500.25"],["5","-","5/700.10/0.1/2019-07-04/f"],["6","Zoë-10","6/Zoë/900.00/4/2022-10-09/t"],["7","12 oars-40","7/12 oars/-3.33/0/2021-01-03/t"]]
SELECT substring('harbour', 2, 3) AS a, substring('harbour', 0, 3) AS b, substring('harbour', -3) AS c, substr('harbour', -9, 4) AS d, substring('harbour' FROM 3 FOR 2) AS e, substring('a😀b' FROM 2) AS f
= [["a","b","c","d","e","f"],["arb","ha","harbour","","rb","😀b"]]
SELECT substring('harbour', 2, -1) AS x
= error
SELECT left('harbour', 3) AS a, right('harbour', 3) AS b, left('harbour', -2) AS c, right('harbour', -2) AS d, right('ab', 5) AS e
= [["a","b","c","d","e"],["har","our","harbo","rbour","ab"]]
SELECT lpad('7', 3, '0') AS a, rpad('ab', 5, 'xy') AS b, lpad('harbour', 3, '.') AS c, lpad('a', -1, '.') AS d, rpad('a', 3, '') AS e
= [["a","b","c","d","e"],["007","abxyx","har","","a"]]
SELECT trim('  a b ') AS a, ltrim('  a ') AS b, rtrim(' a  ') AS c, trim(BOTH 'xy' FROM 'xyyxaxy') AS d, trim(LEADING '0' FROM '0070') AS e, trim(TRAILING FROM ' a ') AS f
= [["a","b","c","d","e","f"],["a b","a "," a","a","70"," a"]]
SELECT position('b' IN 'harbour') AS a, position('' IN 'a') AS b, replace('banana', 'an', '_') AS c, repeat('ab', 2) AS d, repeat('a', -1) AS e, md5('a') AS f
= [["a","b","c","d","e","f"],["4","1","b__a","abab","","0cc175b9c0f1b6a831c399e269772661"]]
SELECT id, extract(YEAR FROM hired) AS a, extract(MONTH FROM hired) / 2 AS b, extract(DAY FROM hired) AS c, extract(QUARTER FROM hired) AS d FROM crew
= [["id","a","b","c","d"],["1","2021","0.50000000000000000000","31","1"],["2","2020","1.00000000000000000000","29","1"],["3","2023","6.0000000000000000","31","4"],["4",null,null,null,null],["5","2019","3.5000000000000000","4","3"],["6","2022","5.0000000000000000","9","4"],["7","2021","0.50000000000000000000","3","1"]]
SELECT id, extract(HOUR FROM seen) AS a, extract(SECOND FROM seen) AS b, date(seen) AS c, CAST(seen AS DATE) AS d FROM logs
= [["id","a","b","c","d"],["1","23","59.000000","2024-03-09","2024-03-09"],["2","2","0.000000","2024-03-10","2024-03-10"],["3","12","5.000000","2024-12-30","2024-12-30"],["4",null,null,null,null],["5","0","0.000000","2023-01-01","2023-01-01"]]
SELECT id, hired + INTERVAL '1' MONTH AS a, hired - INTERVAL '1' DAY AS b, hired + INTERVAL '2' HOUR AS c, INTERVAL '1' YEAR + hired AS d FROM crew
= [["id","a","b","c","d"],["1","2021-02-28 00:00:00","2021-01-30 00:00:00","2021-01-31 02:00:00","2022-01-31 00:00:00"],["2","2020-03-29 00:00:00","2020-02-28 00:00:00","2020-02-29 02:00:00","2021-02-28 00:00:00"],["3","2024-01-31 00:00:00","2023-12-30 00:00:00","2023-12-31 02:00:00","2024-12-31 00:00:00"],["4",null,null,null,null],["5","2019-08-04 00:00:00","2019-07-03 00:00:00","2019-07-04 02:00:00","2020-07-04 00:00:00"],["6","2022-11-09 00:00:00","2022-10-08 00:00:00","2022-10-09 02:00:00","2023-10-09 00:00:00"],["7","2021-02-03 00:00:00","2021-01-02 00:00:00","2021-01-03 02:00:00","2022-01-03 00:00:00"]]
SELECT id, seen + INTERVAL '90' MINUTE AS a, seen - INTERVAL '1' MONTH AS b FROM logs
= [["id","a","b"],["1","2024-03-10 01:29:59","2024-02-09 23:59:59"],["2","2024-03-10 04:00:00","2024-02-10 02:30:00"],["3","2024-12-30 13:30:05","2024-11-30 12:00:05"],["4",null,null],["5","2023-01-01 01:30:00","2022-12-01 00:00:00"]]
SELECT DATE '2024-02-29' AS a, TIMESTAMP '2024-02-29 10:00:00' AS b, current_date > DATE '2020-01-01' AS c, now() > DATE '2020-01-01' AS d
= [["a","b","c","d"],["2024-02-29","2024-02-29 10:00:00","t","t"]]
SELECT id, CAST(pay AS INTEGER) AS a, CAST(rating AS INTEGER) AS b, CAST(pay AS DECIMAL(6,1)) AS c, CAST(active AS INTEGER) AS d FROM crew
= [["id","a","b","c","d"],["1","1201","2","1200.5","1"],["2","900","4","900.0","0"],["3",null,"-2",null,"1"],["4","1500",null,"1500.3",null],["5","700","0","700.1","0"],["6","900","4","900.0","1"],["7","-3","0","-3.3","1"]]
SELECT CAST('12' AS INTEGER) AS a, CAST('2024-01-05' AS DATE) AS b, CAST(2.5 AS INTEGER) AS c, CAST('1.25' AS DECIMAL(3,1)) AS d
= [["a","b","c","d"],["12","2024-01-05","3","1.3"]]
SELECT CAST('1.5' AS INTEGER) AS x
= error
SELECT id, rating::int, pay::bigint, id::text, id::numeric / 3 AS a, id::float8 / 4 AS b, rating::text AS c, rating::numeric AS d FROM crew
= [["id","rating","pay","id","a","b","c","d"],["1","2","1201","1","0.33333333333333333333","0.25","2.5","2.5"],["2","4","900","2","0.66666666666666666667","0.5","3.5","3.5"],["3","-2",null,"3","1.00000000000000000000","0.75","-1.5","-1.5"],["4",null,"1500","4","1.3333333333333333","1",null,null],["5","0","700","5","1.6666666666666667","1.25","0.1","0.1"],["6","4","900","6","2.0000000000000000","1.5","4","4"],["7","0","-3","7","2.3333333333333333","1.75","0","0"]]

-- PostgreSQL's own forms
SELECT "id", "name" AS "Full Name", ID AS Folded, 1 AS "a""b", 2 AS "x.y" FROM "crew" WHERE Id = 1
= [["id","Full Name","folded","a\"b","x.y"],["1","Ana","1","1","2"]]
SELECT E'a\tb\'c' AS a, $$it's$$ AS b, $q$a$$b$q$ AS c /* a /* nested */ comment */
= [["a","b","c"],["a\tb'c","it's","a$$b"]]
SELECT '12'::int + 1, -1::text::int, '2024-01-05'::date, 1::boolean, 'yes'::bool, 'harbour'::varchar(3), 1.5::double precision, '1.50'::numeric
= [["?column?","?column?","date","bool","bool","varchar","float8","numeric"],["13","-1","2024-01-05","t","t","har","1.5","1.50"]]
SELECT '2024-01-05 10:00'::timestamp without time zone AS a, '2024-01-05 10:00:00+02'::timestamptz AS b, true::text AS c, 1e20::float8::text AS d, 0.00001::float8::text AS e
= [["a","b","c","d","e"],["2024-01-05 10:00:00","2024-01-05 08:00:00","true","1e+20","1e-05"]]
SELECT 'x'::int
= error
SELECT 40000::smallint
= error
SELECT 1000::numeric(3,1)
= error
SELECT id, name || '#' || id + 1 AS a, 'is ' || active AS b, 'on ' || hired AS c FROM crew
= [["id","a","b","c"],["1","Ana#2","is true","on 2021-01-31"],["2","bo#3","is false","on 2020-02-29"],["3","Chidi Obi#4","is true","on 2023-12-31"],["4","ana#5",null,null],["5",null,"is false","on 2019-07-04"],["6","Zoë#7","is true","on 2022-10-09"],["7","12 oars#8","is true","on 2021-01-03"]]
SELECT 'a' || 'b' = 'ab' AS a, 'ab' LIKE 'a' || '%' AS b, 5 # 1 AS c, 1 << 4 AS d, -16 >> 2 AS e, ~5 AS f, -2 ^ 2 AS g, 2 ^ 3 ^ 2 AS h
= [["a","b","c","d","e","f","g","h"],["t","t","4","16","-4","-6","4","64"]]
SELECT id, ship IS DISTINCT FROM 5 + 5 AS a, ship IS NOT DISTINCT FROM NULL AS b, pay ISNULL AS c, pay NOTNULL AS d FROM crew
= [["id","a","b","c","d"],["1","f","f","f","t"],["2","f","f","f","t"],["3","t","f","t","f"],["4","t","f","f","t"],["5","t","t","f","t"],["6","f","f","f","t"],["7","t","f","f","t"]]
SELECT id FROM crew WHERE name ILIKE 'an%' OR name NOT ILIKE '%O%'
= [["id"],["1"],["4"]]
SELECT id, name ~ '^[A-Z]' AS a, name ~* '^a.a$' AS b, name !~ '\d+' AS c, name !~* 'O|z' AS d FROM crew
= [["id","a","b","c","d"],["1","t","t","t","t"],["2","f","f","t","f"],["3","t","f","t","f"],["4","f","t","t","t"],["5",null,null,null,null],["6","t","f","t","f"],["7","f","f","f","f"]]
SELECT E'a\n' ~ 'a$' AS a, E'a\nb' ~ 'a.b' AS b, 'a$' ~ '[$]' AS c
= [["a","b","c"],["f","t","t"]]
SELECT id FROM crew ORDER BY pay NULLS FIRST, ship DESC NULLS LAST, id
= [["id"],["3"],["7"],["5"],["2"],["6"],["1"],["4"]]
SELECT id FROM crew ORDER BY id LIMIT ALL OFFSET 5
= [["id"],["6"],["7"]]
SELECT id FROM crew ORDER BY id OFFSET 2 LIMIT 1 + 1
= [["id"],["3"],["4"]]
SELECT id FROM crew ORDER BY id LIMIT NULL
= [["id"],["1"],["2"],["3"],["4"],["5"],["6"],["7"]]
SELECT id FROM crew LIMIT 1, 2
= error
SELECT id::text FROM crew ORDER BY -id
= [["id"],["7"],["6"],["5"],["4"],["3"],["2"],["1"]]
SELECT DISTINCT ON (ship) ship, name FROM crew ORDER BY ship, pay DESC, id
= [["ship","name"],["10","Ana"],["20","Chidi Obi"],["40","12 oars"],[null,null]]
SELECT DISTINCT ON (1) id % 2 AS odd, * FROM crew ORDER BY odd DESC, id DESC LIMIT 1
= [["odd","id","name","ship","pay","rating","hired","active"],["1","7","12 oars","40","-3.33","0","2021-01-03","t"]]
SELECT id, title FROM crew FULL JOIN ships USING (ship)
= [["id","title"],["1","Tern"],["2","Tern"],["3","Skua"],["4","Skua"],["5",null],["6","Tern"],["7",null],[null,"Auk_1%"]]
SELECT id FROM crew JOIN ships
= error
SELECT s.ship, x.n FROM ships s, LATERAL (SELECT count(*) AS n FROM crew c WHERE c.ship = s.ship) x
= [["ship","n"],["10","3"],["20","2"],["30","0"]]
SELECT s.ship, x.id FROM ships s LEFT JOIN LATERAL (SELECT id FROM crew c WHERE c.ship = s.ship) x ON true
= [["ship","id"],["10","1"],["10","2"],["10","6"],["20","3"],["20","4"],["30",null]]
VALUES (1, 'a'), (2, NULL) ORDER BY 1 DESC
= [["column1","column2"],["2",null],["1","a"]]
SELECT v.n / 2 AS h, w FROM (VALUES (1, 'a'), (5, 'b')) AS v (n, w)
= [["h","w"],["0","a"],["2","b"]]
SELECT * FROM generate_series(1, 3)
= [["generate_series"],["1"],["2"],["3"]]
SELECT sum(g) / 2 AS a FROM generate_series(9, 1, -4) g
= [["a"],["7"]]
SELECT n FROM generate_series(3, 1) AS t(n)
= [["n"]]
WITH x AS MATERIALIZED (SELECT 1 AS v), y AS NOT MATERIALIZED (SELECT v FROM x) SELECT * FROM y
= [["v"],["1"]]
SELECT ship, active, count(*), grouping(ship) FROM crew GROUP BY ROLLUP (ship, active)
= [["ship","active","count","grouping"],["10","f","1","0"],["10","t","2","0"],["10",null,"3","0"],["20","t","1","0"],["20",null,"1","0"],["20",null,"2","0"],["40","t","1","0"],["40",null,"1","0"],[null,"f","1","0"],[null,null,"1","0"],[null,null,"7","1"]]
SELECT ship, active, count(*) FROM crew GROUP BY GROUPING SETS ((ship), (ship, active), ())
= [["ship","active","count"],["10","f","1"],["10","t","2"],["10",null,"3"],["20","t","1"],["20",null,"1"],["20",null,"2"],["40","t","1"],["40",null,"1"],[null,"f","1"],[null,null,"1"],[null,null,"7"]]
SELECT ship, active, count(*) FROM crew GROUP BY ship, CUBE (active)
= [["ship","active","count"],["10","f","1"],["10","t","2"],["10",null,"3"],["20","t","1"],["20",null,"1"],["20",null,"2"],["40","t","1"],["40",null,"1"],[null,"f","1"],[null,null,"1"]]
SELECT count(*) FILTER (WHERE pay > 800 AND active), sum(id) FILTER (WHERE NOT active), bool_and(active), bool_or(active) FROM crew
= [["count","sum","bool_and","bool_or"],["2","7","f","t"]]
SELECT ship, string_agg(name, ', ' ORDER BY id DESC) FROM crew GROUP BY ship
= [["ship","string_agg"],["10","Zoë, bo, Ana"],["20","ana, Chidi Obi"],["40","12 oars"],[null,null]]
SELECT string_agg(DISTINCT name, '' ORDER BY name) FROM crew
= [["string_agg"],["12 oarsAnaChidi ObiZoëanabo"]]
SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY rating) FROM crew
= [["percentile_cont"],["0.025"]]
SELECT id, lag(id, 1, -1) OVER (ORDER BY pay DESC, id) FROM crew
= [["id","lag"],["1","4"],["2","1"],["3","-1"],["4","3"],["5","6"],["6","2"],["7","5"]]
SELECT (SELECT max(id) FROM crew), EXISTS (SELECT 1), trim(' a'), CAST(1 AS text), DATE '2024-01-01', CASE WHEN true THEN 1 END::text
= [["max","exists","btrim","text","date","text"],["7","t","a","1","2024-01-01","1"]]
SELECT trunc(-1.259, 2), trunc(1.9), trunc(-1.9::float8), div(7, 2), cbrt(27), 1::real / 4::real AS r
= [["trunc","trunc","trunc","div","cbrt","r"],["-1.25","1","-1","3","3.0000000000000004","0.25"]]
SELECT initcap('jean-LUC o''neil 2nd'), split_part('a,b,c', ',', 2), split_part('a,b', ',', -1), strpos('abc', 'c'), starts_with('abc', 'ab'), translate('abc', 'ab', 'x'), btrim('xax', 'x'), ltrim('xxa', 'x'), ascii('é')
= [["initcap","split_part","split_part","strpos","starts_with","translate","btrim","ltrim","ascii"],["Jean-Luc O'Neil 2nd","b","b","3","t","xc","a","a","233"]]
SELECT id, hired + 1 AS a, hired - DATE '2020-01-01' AS b, (hired - '2020-01-01') / 7 AS c, hired + INTERVAL '1 year 2 months' AS d, hired - '36 hours'::interval AS e FROM crew
= [["id","a","b","c","d","e"],["1","2021-02-01","396","56","2022-03-31 00:00:00","2021-01-29 12:00:00"],["2","2020-03-01","59","8","2021-04-29 00:00:00","2020-02-27 12:00:00"],["3","2024-01-01","1460","208","2025-02-28 00:00:00","2023-12-29 12:00:00"],["4",null,null,null,null,null],["5","2019-07-05","-181","-25","2020-09-04 00:00:00","2019-07-02 12:00:00"],["6","2022-10-10","1012","144","2023-12-09 00:00:00","2022-10-07 12:00:00"],["7","2021-01-04","368","52","2022-03-03 00:00:00","2021-01-01 12:00:00"]]
SELECT id, extract(dow FROM hired) AS a, extract(isodow FROM hired) AS b, extract(week FROM hired) AS c, date_part('doy', hired) AS d, extract(epoch FROM hired) AS e, extract(isoyear FROM hired) AS f FROM crew
= [["id","a","b","c","d","e","f"],["1","0","7","4","31","1612051200","2021"],["2","6","6","9","60","1582934400","2020"],["3","0","7","52","365","1703980800","2023"],["4",null,null,null,null,null,null],["5","4","4","27","185","1562198400","2019"],["6","0","7","40","282","1665273600","2022"],["7","0","7","53","3","1609632000","2020"]]
SELECT id, date_trunc('month', seen) AS a, date_trunc('week', seen) AS b, date_trunc('hour', seen) AS c, date_trunc('year', seen::date) AS d, extract(epoch FROM seen - TIMESTAMP '2024-01-01') / 3600 AS e FROM logs
= [["id","a","b","c","d","e"],["1","2024-03-01 00:00:00","2024-03-04 00:00:00","2024-03-09 23:00:00","2024-01-01 00:00:00","1655.9997222222222222"],["2","2024-03-01 00:00:00","2024-03-04 00:00:00","2024-03-10 02:00:00","2024-01-01 00:00:00","1658.5000000000000000"],["3","2024-12-01 00:00:00","2024-12-30 00:00:00","2024-12-30 12:00:00","2024-01-01 00:00:00","8748.0013888888888889"],["4",null,null,null,null,null],["5","2023-01-01 00:00:00","2022-12-26 00:00:00","2023-01-01 00:00:00","2023-01-01 00:00:00","-8760.0000000000000000"]]
SELECT id, to_char(seen, 'YYYY-MM-DD HH24:MI:SS') AS a, to_char(seen, 'Dy, DD Mon YY HH12 AM') AS b, to_char(seen, 'YYYYMMDD') AS c FROM logs
= [["id","a","b","c"],["1","2024-03-09 23:59:59","Sat, 09 Mar 24 11 PM","20240309"],["2","2024-03-10 02:30:00","Sun, 10 Mar 24 02 AM","20240310"],["3","2024-12-30 12:00:05","Mon, 30 Dec 24 12 PM","20241230"],["4",null,null,null],["5","2023-01-01 00:00:00","Sun, 01 Jan 23 12 AM","20230101"]]
SELECT make_date(2024, 2, 29), to_timestamp(86400.5)
= [["make_date","to_timestamp"],["2024-02-29","1970-01-02 00:00:00.5"]]
SELECT id FROM crew WHERE id
= error
SELECT name + 1 FROM crew
= error

-- Corners
SELECT 2147483647 * 2.0 AS a, 0.1 + 0.2 = 0.3 AS b, 5 % 2.5 AS c, -2147483648 AS d, 2147483648 / 2 AS e
= [["a","b","c","d","e"],["4294967294.0","t","0.0","-2147483648","1073741824"]]
SELECT id, pay / id / 3 AS a, (pay / 3) * (pay / 7) AS b, pay * pay * pay AS c FROM crew
= [["id","a","b","c"],["1","400.1666666666666667","68628.58333333333333905000000000000000","1730160900.125000"],["2","150.0000000000000000","38571.42857142857142000000000000000000","729000000.000000"],["3",null,null,null],["4","125.0208333333333333","107178.57440476190474047261904761904762","3376687781.265625"],["5","46.6733333333333333","23340.00047619047619714380952380952381","343147021.001000"],["6","50.0000000000000000","38571.42857142857142000000000000000000","729000000.000000"],["7","-0.15857142857142857143","0.5280428571428571428619000000000000000000","-36.926037"]]
SELECT id, round(pay / 7, 2) AS a, round(id * 100.0 / 7) AS b, floor(id / 2) AS c, round(id / 3, 1) AS d FROM crew
= [["id","a","b","c","d"],["1","171.50","14","0","0.0"],["2","128.57","29","1","0.0"],["3",null,"43","1","1.0"],["4","214.32","57","2","1.0"],["5","100.01","71","2","1.0"],["6","128.57","86","3","2.0"],["7","-0.48","100","3","2.0"]]
SELECT round(NULL) AS a, abs(NULL + 1) AS b, length(NULL) AS c, concat('a', NULL) AS d, concat_ws(NULL, 'a', 'b') AS e
= [["a","b","c","d","e"],[null,null,null,"a",null]]
SELECT floor(1e20) / 1e10 AS a, ceil(-0.5) AS b, floor(-0.5) AS c, round(99.99, 1) AS d, round(99.5) AS e
= [["a","b","c","d","e"],["10000000000.00000000","0","-1","100.0","100"]]
SELECT id FROM crew WHERE rating = 0.1 OR rating IN (2.5, 4)
= [["id"],["1"],["5"],["6"]]
SELECT id FROM crew WHERE id IN (1.0, 2.5) OR id = 3.5 OR id > 6.5
= [["id"],["1"],["7"]]
SELECT id FROM crew WHERE hired IN ('2021-01-31', '2020-02-29')
= [["id"],["1"],["2"]]
SELECT id FROM crew WHERE hired IN ('2021-01-31 10:00:00')
= [["id"],["1"]]
SELECT id, CASE WHEN id > 3 THEN '007' ELSE 1 END AS x FROM crew
= [["id","x"],["1","1"],["2","1"],["3","1"],["4","7"],["5","7"],["6","7"],["7","7"]]
SELECT '007' AS x UNION ALL SELECT 1
= [["x"],["1"],["7"]]
SELECT id, CASE name WHEN 'bo' THEN 1 WHEN NULL THEN 2 ELSE 3 END AS x FROM crew
= [["id","x"],["1","3"],["2","1"],["3","3"],["4","3"],["5","3"],["6","3"],["7","3"]]
SELECT l.id FROM logs l JOIN crew c ON c.hired < l.seen WHERE c.id = 3
= [["id"],["1"],["2"],["3"]]
SELECT c.id AS ship FROM crew c WHERE ship = 20
= [["ship"],["3"],["4"]]
SELECT id AS ship, ship + 1 AS next FROM crew
= [["ship","next"],["1","11"],["2","11"],["3","21"],["4","21"],["5",null],["6","11"],["7","41"]]
SELECT ship + 1 AS ship, count(*) AS n FROM crew GROUP BY ship HAVING ship > 10
= [["ship","n"],["21","2"],["41","1"]]
SELECT ship, max(id) AS id FROM crew GROUP BY ship HAVING min(id) < 4
= [["ship","id"],["10","6"],["20","4"]]
SELECT -id AS id, row_number() OVER (ORDER BY id) AS n FROM crew
= [["id","n"],["-1","1"],["-2","2"],["-3","3"],["-4","4"],["-5","5"],["-6","6"],["-7","7"]]
SELECT ship, count(*) FROM crew GROUP BY ship ORDER BY count(*) DESC, ship
= [["ship","count"],["10","3"],["20","2"],["40","1"],[null,"1"]]
SELECT ship, count(*) AS n FROM crew GROUP BY ship ORDER BY max(id) / 2 DESC, ship
= [["ship","n"],["10","3"],["40","1"],["20","2"],[null,"1"]]
SELECT * FROM crew JOIN ships USING (ship) WHERE id = 1
= [["ship","id","name","pay","rating","hired","active","title","tons"],["10","1","Ana","1200.50","2.5","2021-01-31","t","Tern","5000000000"]]
SELECT * FROM crew RIGHT JOIN ships USING (ship) WHERE ship = 30
= [["ship","id","name","pay","rating","hired","active","title","tons"],["30",null,null,null,null,null,null,"Auk_1%",null]]
SELECT * FROM crew NATURAL JOIN logs
= [["id","ship","name","pay","rating","hired","active","seen","miles"],["1","10","Ana","1200.50","2.5","2021-01-31","t","2024-03-09 23:59:59","7"],["2","10","bo","900.00","3.5","2020-02-29","f","2024-03-10 02:30:00","-7"],["3","20","Chidi Obi",null,"-1.5","2023-12-31","t","2024-12-30 12:00:05","0"],["4","20","ana","1500.25",null,null,null,null,"2147483647"]]
SELECT * FROM (SELECT id FROM crew) a, ((SELECT 1 AS k) UNION (SELECT 2)) b WHERE id = k
= [["id","k"],["1","1"],["2","2"]]
SELECT count(*) FROM crew, ships, logs WHERE crew.ship = ships.ship AND logs.id = crew.id
= [["count"],["4"]]
SELECT ((SELECT 1) + 1) * 2 AS a, 1 IN ((SELECT 1), 2) AS b, ((1)) AS c
= [["a","b","c"],["4","t","1"]]
SELECT id, id + 1 'x' FROM crew WHERE id = 1
= error
SELECT upper('straße') AS a, lower('ÀB') AS b, length('😀') AS c, 'é' LIKE '_' AS d, 'a.c' LIKE 'a.c' AS e
= [["a","b","c","d","e"],["STRAßE","àb","1","t","t"]]
SELECT count(*) AS n FROM crew HAVING count(*) > 1
= [["n"],["7"]]
SELECT min(pay / 3) * 100 AS a, max(id / 3) AS b FROM crew
= [["a","b"],["-111.00000000000000000000","2"]]
SELECT id, lag(id / 3) OVER (ORDER BY id) AS a, sum(id / 3) OVER (ORDER BY id) AS b FROM crew
= [["id","a","b"],["1",null,"0"],["2","0","0"],["3","0","1"],["4","1","2"],["5","1","3"],["6","1","5"],["7","2","7"]]
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 5) SELECT sum(i) AS total FROM n
= [["total"],["15"]]
WITH RECURSIVE f (i, v) AS (SELECT 1, 1 UNION ALL SELECT i + 1, v * (i + 1) FROM f WHERE i < 6) SELECT * FROM f ORDER BY i
= [["i","v"],["1","1"],["2","2"],["3","6"],["4","24"],["5","120"],["6","720"]]
SELECT id FROM crew ORDER BY -1
= error
SELECT sqrt(2) / 2 AS a, power(7, 2) / 2 AS b, abs(-7) / 2 AS c, sign(-7) / 2 AS d, length('abc') / 2 AS e, coalesce(7, 1.0) / 2 AS f
= [["a","b","c","d","e","f"],["0.7071067811865476","24.5","3","-0.5","1","3.5000000000000000"]]
SELECT sum(id) / 3 AS a, sum(count(*)) OVER () / 2 AS b, count(*) / 2 AS c, stddev(id) AS d FROM crew
= [["a","b","c","d"],["9","3.5000000000000000","3","2.1602468994692868"]]
SELECT 1 / 3000000000.0 * 1e12 AS a, 1e-20 / 3 * 1e20 AS b
= [["a","b"],["333.3333333333333333000000000000","0.3333333333333333333300000000000000000000"]]
SELECT 7::smallint / 2::smallint AS a, 7::bigint / 2 AS b, 0.1::real::float8 AS c, 0.1::real = 0.1 AS d, 2.5::float8::int AS e
= [["a","b","c","d","e"],["3","3","0.10000000149011612","f","2"]]
SELECT '1.23456789012345678901'::text::numeric::text AS a, (1.5::float8::numeric)::text AS b
= [["a","b"],["1.23456789012345678901","1.5"]]
SELECT id, rating::numeric(4,0), round(rating::numeric, 1) FROM crew
= [["id","rating","round"],["1","3","2.5"],["2","4","3.5"],["3","-2","-1.5"],["4",null,null],["5","0","0.1"],["6","4","4.0"],["7","0","0.0"]]
SELECT id FROM logs WHERE seen > TIMESTAMP '2024-03-10' - INTERVAL '1 day 2 hours' AND seen - INTERVAL '1 week' * 2 < now()
= [["id"],["1"],["2"],["3"]]
SELECT 'a' || 1 + 2 AS a, 'x' || NULL AS b, (1 BETWEEN 0 AND 2) = true AS c
= [["a","b","c"],["a3",null,"t"]]
SELECT -id AS id FROM crew UNION SELECT 0 ORDER BY id LIMIT 2
= [["id"],["-7"],["-6"]]
