import { defineConfig } from "vitest/config";
import base from "../../vitest.config.js";

// These tests need the servers that `npm run test:services` starts, so they are not part of `npm test`.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ["test/services/*.service.ts"], fileParallelism: false },
});
