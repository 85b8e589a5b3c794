// Removes temporary folders when the process ends, by itself or by a signal.
import { renameSync, rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const folders = new Set<string>();
let isListening = false;

/** Gives the function that takes the folder off the list. The process has our listeners only while the list has any. */
export function removeAtExit(folder: string): () => void {
  folders.add(folder);
  listen(true);
  return () => {
    folders.delete(folder);
    listen(folders.size > 0);
  };
}

/** Never throws. The rename keeps threads that still run from adding files. */
export function removeNow(folder: string): void {
  try {
    renameSync(folder, `${folder}.removed`);
    rmSync(`${folder}.removed`, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // It is gone already, or nothing more can be done about it.
  }
}

function removeAll(): void {
  for (const folder of folders) removeNow(folder);
  folders.clear();
}

function listen(isWanted: boolean): void {
  if (isWanted === isListening) return;
  isListening = isWanted;
  if (isWanted) process.on("exit", removeAll);
  else process.off("exit", removeAll);
  for (const signal of SIGNALS) {
    if (isWanted) process.prependListener(signal, onSignal);
    else process.off(signal, onSignal);
  }
}

/** A program that listens for the signal decides for itself whether to end, and must see no listener of ours. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) {
    process.off(signal, onSignal);
    process.nextTick(() => {
      if (isListening && !process.listeners(signal).includes(onSignal)) process.prependListener(signal, onSignal);
    });
    return;
  }
  removeAll();
  listen(false);
  process.kill(process.pid, signal);
}
