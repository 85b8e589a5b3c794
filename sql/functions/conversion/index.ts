export {
  bigint,
  binary,
  boolean,
  date,
  decimal,
  double,
  float,
  int,
  smallint,
  string,
  timestamp,
  tinyint,
} from "./casts.js";
