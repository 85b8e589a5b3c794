export { lag, lead, nth_value } from "./offsets.js";
export { cume_dist, dense_rank, ntile, percent_rank, rank, row_number } from "./ranking.js";
