import type { FileSystem } from "../file-system.js";

const loadS3 = (): Promise<typeof import("../s3/file-system.js")> => import("../s3/file-system.js");

const s3: FileSystem = {
  ...onFirstUse(async () => (await loadS3()).s3FileSystem),
  objects: {
    listAll: async (folder) => (await loadS3()).s3Objects.listAll(folder),
    copy: async (from, to) => (await loadS3()).s3Objects.copy(from, to),
    removeObjects: async (paths) => (await loadS3()).s3Objects.removeObjects(paths),
  },
};

const hdfs = onFirstUse(async () => (await import("../hdfs/file-system.js")).hdfsFileSystem);

export const REMOTE_SCHEMES: ReadonlyMap<string, FileSystem> = new Map([
  ["s3", s3],
  ["s3a", s3],
  ["s3n", s3],
  ["hdfs", hdfs],
  ["webhdfs", hdfs],
  ["swebhdfs", hdfs],
]);

function onFirstUse(load: () => Promise<FileSystem>): FileSystem {
  return {
    status: async (path) => (await load()).status(path),
    list: async (path) => (await load()).list(path),
    open: async (path) => (await load()).open(path),
    create: async (path) => (await load()).create(path),
    makeDirectory: async (path) => (await load()).makeDirectory(path),
    rename: async (from, to) => (await load()).rename(from, to),
    remove: async (path) => (await load()).remove(path),
  };
}
