export { try_url_decode, url_decode, url_encode } from "./escapes.js";
export { parse_url, try_parse_url } from "./parts.js";
