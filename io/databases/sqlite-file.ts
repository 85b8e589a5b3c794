// The driver locks a database, for reading too, by making a folder beside it. It cannot see the locks of native SQLite.
import { existsSync, statSync, utimesSync } from "node:fs";
import { open } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import type { Database } from "node-sqlite3-wasm";
import { loadPeer } from "../optional-peer.js";

export interface OpenDatabase {
  readonly database: Database;
  /** Tells those who wait for the lock that its holder still works. */
  readonly keepAlive: () => void;
  readonly close: () => void;
}

const RETRY_MILLISECONDS = 10;
const HEARTBEAT_MILLISECONDS = 1000;
const STALE_MILLISECONDS = 120_000;

/** Waits for the lock, and holds it until the database is closed. */
export async function openDatabase(
  path: string,
  access: "read" | "write",
  checkCancelled: () => void,
): Promise<OpenDatabase> {
  const { default: driver } = await loadPeer("Using SQLite", ["node-sqlite3-wasm"], () => import("node-sqlite3-wasm"));
  if (access === "read" && !existsSync(path)) throw new Error("there is no such file.");
  if (access === "write" && existsSync(`${path}-shm`)) {
    throw new Error(`${path}-shm shows that another program has it open. Close that program before writing.`);
  }
  const lock = `${path}.lock`;
  const database = new driver.Database(path, { readOnly: access === "read" });
  try {
    while (!tryLock(database)) {
      checkCancelled();
      const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - touched > STALE_MILLISECONDS)
        throw new Error(`it is locked. If no program is using it, remove ${lock}.`);
      await sleep(RETRY_MILLISECONDS);
    }
    await checkNoLiveJournal(path);
    // This is SQLite's own default. With the driver's, replacing a table would delete the rows that refer to it.
    database.exec("PRAGMA foreign_keys = OFF");
  } catch (error) {
    database.close();
    throw error;
  }
  let touched = Date.now();
  const keepAlive = (): void => {
    if (Date.now() - touched < HEARTBEAT_MILLISECONDS || !existsSync(lock)) return;
    touched = Date.now();
    utimesSync(lock, new Date(), new Date());
  };
  const heartbeat = setInterval(keepAlive, HEARTBEAT_MILLISECONDS).unref();
  const close = (): void => {
    clearInterval(heartbeat);
    database.close();
  };
  return { database, keepAlive, close };
}

/** The exclusive mode is also what lets this driver, which has no shared memory, open a database in WAL mode. */
function tryLock(database: Database): boolean {
  try {
    database.exec("PRAGMA locking_mode = EXCLUSIVE; PRAGMA temp_store = MEMORY; SELECT count(*) FROM sqlite_master");
    return true;
  } catch (error) {
    if ((error as Error).message.includes("is locked")) return false;
    throw error;
  }
}

/** The driver never rolls such a journal back, and would read the half-written pages. */
async function checkNoLiveJournal(path: string): Promise<void> {
  if (!existsSync(`${path}-journal`)) return;
  const journal = await open(`${path}-journal`);
  const { buffer } = await journal.read(Buffer.alloc(1), 0, 1, 0).finally(() => journal.close());
  if (buffer[0] === 0) return;
  throw new Error(
    "a write to it is unfinished. Wait for it, or if it crashed, query the file once with the sqlite3 program.",
  );
}
