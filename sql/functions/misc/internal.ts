export { seeded_uuid } from "./uuid.js";
