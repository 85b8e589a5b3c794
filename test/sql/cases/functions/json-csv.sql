SELECT from_csv('1,"a\\"b",c\\d', 'a INT, b STRING, c STRING'), to_csv(struct(' a ', 'b\\c', 'x\\,y', X'6162', TIMESTAMP '2024-01-01 00:00:00')), to_csv(struct(CAST(NULL AS INT))), from_csv('1.0,TRUE', 'a INT, b BOOLEAN')
----
{1, a"b, c\d} | a,b\c,"x\\,y",[61 62],2024-01-01T00:00:00.000Z | NULL | {null, true}

SELECT from_json('{"a":{"b":"x","c":1},"d":[1,"x"],"e":"1.5","f":"1","g":1.0, "h":""}', 'a STRUCT<b:INT,c:INT>, d ARRAY<INT>, e DOUBLE, f INT, g INT, h INT'), from_json('{"A":1}', 'a INT'), from_json('{"a":1,"a":2}', 'map<string,int>'), from_json('{"a":1,"b":', 'a INT, b INT'), from_json(NULL, 'a INT')
----
{{null, 1}, null, null, null, null, null} | {null} | {a -> 1, a -> 2} | {null, null} | NULL

SELECT to_json(struct(INTERVAL 1 DAY, make_interval(1), X'6162', double('NaN'), TIMESTAMP_NTZ '2024-01-01 00:00:00.123456', 0.0000001BD, 1.1F)), to_json(array(NULL)), to_json(map())
----
{"col1":"INTERVAL '1' DAY","col2":"1 years","col3":"YWI=","col4":"NaN","col5":"2024-01-01T00:00:00.123","col6":1E-7,"col7":1.1} | [null] | {}

SELECT schema_of_json('{"a":0.05,"b":[1,null],"c":[{"x":1},{"y":"s"}],"d":"2024-01-01"}', map('prefersDecimal','true')), schema_of_json('null'), schema_of_csv('7,1e3,2024-01-01 10:00:00,NaN,12345678901234567890123')
----
STRUCT<a: DECIMAL(2,2), b: ARRAY<BIGINT>, c: ARRAY<STRUCT<x: BIGINT, y: STRING>>, d: STRING> | STRING | STRUCT<_c0: INT, _c1: DOUBLE, _c2: TIMESTAMP, _c3: DOUBLE, _c4: DECIMAL(23,0)>

SELECT from_json(j, 'a INT, b ARRAY<STRING>') FROM VALUES ('{"a":1,"b":["x",2,{"c": 1}]}'), ('{"a":"one","b":[]}'), ('[{"a":1}]'), ('[]'), ('{"a":1'), (''), (' '), ('null'), ('7'), ('{"a":2} tail'), (NULL) t(j)
----
NULL
NULL
NULL
{1, [x, 2, {"c":1}]}
{2, null}
{null, []}
{null, null}
{null, null}
{null, null}
{null, null}
{null, null}

SELECT j, from_json(j, 'ARRAY<STRUCT<a: INT>>'), from_json(j, 'MAP<STRING, INT>'), from_json(j, 'ARRAY<INT>') FROM VALUES ('{"a":1}'), ('[{"a":1},{"a":"x"}]'), ('[1,null]'), ('{"a":"x"}'), ('oops'), ('') t(j)
----
(empty) | NULL | NULL | NULL
[1,null] | NULL | NULL | [1, null]
[{"a":1},{"a":"x"}] | [{1}, {null}] | NULL | NULL
oops | NULL | NULL | NULL
{"a":"x"} | [{null}] | NULL | NULL
{"a":1} | [{1}] | {a -> 1} | NULL

SELECT from_json('{"a":x}', 'a INT, _corrupt_record STRING'), from_json('{"d":"09/03/2024"}', 'd DATE', map('dateFormat', 'dd/MM/yyyy')), from_json('{"a":[1]}', schema_of_json('{"a":[0]}')), from_json('{"a":1}', '{"type":"struct","fields":[{"name":"a","type":"long","nullable":true,"metadata":{}}]}')
----
{null, {"a":x}} | {2024-03-09} | {[1]} | {1}

SELECT from_json('{"a":"x"}', 'a INT', map('mode', 'FAILFAST'))
---- error MALFORMED_RECORD_IN_PARSING

SELECT from_json('1', 'INT')
---- error DATATYPE_MISMATCH

SELECT from_json('{}', 'a INT', map('mode', 1))
---- error INVALID_OPTIONS

SELECT from_json('{}', 'a INT', map('mode', 'DROPMALFORMED'))
---- error PARSE_MODE_UNSUPPORTED

SELECT to_json(named_struct('a', NULL, 'b', array(1.50, NULL), 'c', map(1, DATE '2024-03-09'), 'd', TIMESTAMP '2024-03-09 10:00:00', 'e', 'q"\n', 'f', 1e10)), to_json(named_struct('a', NULL), map('ignoreNullFields', 'false')), to_json(map(struct(1, 'x'), 2))
----
{"b":[1.50,null],"c":{"1":"2024-03-09"},"d":"2024-03-09T10:00:00.000Z","e":"q\"\n","f":1.0E10} | {"a":null} | {"[1,x]":2}

SELECT to_json(named_struct('a', array(1, 2), 'b', named_struct('c', 1)), map('pretty', 'true'))
----
{\n  "a" : [ 1, 2 ],\n  "b" : {\n    "c" : 1\n  }\n}

SELECT to_json(1)
---- error DATATYPE_MISMATCH

SELECT schema_of_json('{"b":[1,2.5],"a":null,"c d":{},"e":[],"f":12345678901234567890123}'), schema_of_json('[1,"x"]'), schema_of_json('7'), schema_of_json('{}'), schema_of_json('[]'), schema_of_json('[{}]'), schema_of_json('{"a":1.50}', map('prefersDecimal', 'true'))
----
STRUCT<a: STRING, b: ARRAY<DOUBLE>, e: ARRAY<STRING>, f: DECIMAL(23,0)> | ARRAY<STRING> | BIGINT | STRUCT<> | ARRAY<STRING> | ARRAY<STRUCT<>> | STRUCT<a: DECIMAL(3,2)>

SELECT p, get_json_object('{"a": {"b": [1, {"c": "x\\"y"}, [2.50, 1e2]]}, "n": null, "k.1": true, "r": [{"v": 1}, {"v": "s"}, {"w": 3}], "m": [[1, 2], [3]]}', p) FROM VALUES ('$.a'), ('$.a.b[1].c'), ('$.a.b[2][0]'), ('$.n'), ("$['k.1']"), ('$.r[*].v'), ('$.r[*].w'), ('$.r[*].z'), ('$.r.v'), ('$.m[*][*]'), ('$.m[*][0]'), ('$.m[0][*]'), ('$.m[1][*]'), ('$.m[*]'), ('$.a.b[9]'), ('a'), ('$.*'), ('$.a.'), (NULL) t(p)
----
$.* | NULL
$.a | {"b":[1,{"c":"x\"y"},[2.5,100.0]]}
$.a. | NULL
$.a.b[1].c | x"y
$.a.b[2][0] | 2.5
$.a.b[9] | NULL
$.m[*] | [[1,2],[3]]
$.m[*][*] | [1,2,3]
$.m[*][0] | [1,3]
$.m[0][*] | [1,2]
$.m[1][*] | [3]
$.n | NULL
$.r.v | NULL
$.r[*].v | [1,"s"]
$.r[*].w | 3
$.r[*].z | NULL
$['k.1'] | true
NULL | NULL
a | NULL

SELECT get_json_object('[{"a":"x"}]', '$[*].a'), get_json_object('{"a":1,"a":2}', '$.a'), get_json_object('{"a":1', '$.a'), get_json_object('"s"', '$'), get_json_object("{'a':'b'}", '$.a'), get_json_object('null', '$'), get_json_object('[null]', '$[0]')
----
"x" | 1 | NULL | s | b | null | null

SELECT json_tuple(j, 'a', string(NULL), 'b', 'a') FROM VALUES ('{"a": 1.50, "b": {"c": [1, "x"]}}'), ('{"a":"s","b":null}'), ('[1]'), ('{"a":1,'), (NULL) t(j)
----
1.5 | NULL | {"c":[1,"x"]} | 1.5
NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL
s | NULL | NULL | s

SELECT json_array_length(j), json_object_keys(j) FROM VALUES ('[1,[2,3],{}]'), ('{"a":{"b":1},"c":2}'), ('[1,'), (''), ('7') t(j)
----
3 | NULL
NULL | NULL
NULL | NULL
NULL | NULL
NULL | [a, c]

SELECT c, from_csv(c, 'a INT, b STRING, _corrupt_record STRING') FROM VALUES ('1,"x,y"'), ('x,y'), ('1'), ('1,2,3'), (''), (','), ('1,"a\nb"'), ('1,a\nb'), (NULL) t(c)
----
(empty) | {null, null, null}
, | {null, null, null}
1 | {1, null, 1}
1,"a\nb" | {1, a\nb, null}
1,"x,y" | {1, x,y, null}
1,2,3 | {1, 2, 1,2,3}
1,a\nb | {1, a\nb, null}
NULL | NULL
x,y | {null, y, x,y}

SELECT from_csv('1;09/03/2024', 'a INT, d DATE', map('sep', ';', 'dateFormat', 'dd/MM/yyyy')), to_csv(named_struct('a', 1, 'b', 'x,"y"', 'c', NULL, 'd', '', 'e', DATE '2024-03-09')), to_csv(struct(array(1, 2), map('k', 1), struct(1, 'x'))), schema_of_csv('1,2.5,x,true,2024-03-09,,9999999999'), schema_of_csv('1|2', map('sep', '|'))
----
{1, 2024-03-09} | 1,"x,\"y\"",,"",2024-03-09 | "[1, 2]",{k -> 1},"{1, x}" | STRUCT<_c0: INT, _c1: DOUBLE, _c2: STRING, _c3: BOOLEAN, _c4: DATE, _c5: STRING, _c6: BIGINT> | STRUCT<_c0: INT, _c1: INT>

SELECT from_csv('x', 'a INT', map('mode', 'FAILFAST'))
---- error MALFORMED_RECORD_IN_PARSING

SELECT from_csv('1', 'a ARRAY<INT>')
---- error UNSUPPORTED_DATATYPE
