import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { loadPeer } from "../../io/optional-peer.js";

const require = createRequire(import.meta.url);

it("gives the line that installs a missing peer", async () => {
  const loading = loadPeer("Reading runes", ["runes", "rune-cursor"], async () => require("runes"));
  await expect(loading).rejects.toThrow(
    /MISSING_OPTIONAL_DEPENDENCY] Reading runes .*: npm install runes rune-cursor$/,
  );
});

it("leaves other failures of a peer as they are", async () => {
  const failure = new SyntaxError("broken");
  await expect(loadPeer("Reading runes", ["runes"], () => Promise.reject(failure))).rejects.toBe(failure);
});
