export { bitmap_bit_position, bitmap_bucket_number, bitmap_count } from "./bitmaps.js";
export {
  current_catalog,
  current_database,
  current_database as current_schema,
  current_user,
  current_user as session_user,
  current_user as user,
  monotonically_increasing_id,
  spark_partition_id,
  typeOf as typeof,
  version,
} from "./environment.js";
export { assert_true, raise_error } from "./errors.js";
export { uuid } from "./uuid.js";
