/** Lists the files of a drop or of a file picker, folders included. */

import { asError } from "../state/task.js";

export interface NamedFile {
  name: string;
  content: Blob;
}

export interface Skipped {
  name: string;
  why: string;
}

export interface Gathered {
  files: NamedFile[];
  skipped: Skipped[];
}

/** Folders that are rarely meant, and that can hold a hundred times the rest. */
const SKIPPED_FOLDERS = new Map([
  [".git", "Git’s own data. Add the folder by itself to search it."],
  ["node_modules", "Installed packages. Add the folder by itself to search it."],
]);

export function gatherPicked(picked: Iterable<File>): Gathered {
  const files: NamedFile[] = [];
  const skipped = new Map<string, Skipped>();
  for (const file of picked) {
    const name = file.webkitRelativePath || file.name;
    const folders = name.split("/").slice(0, -1);
    const depth = folders.findIndex((folder, at) => at > 0 && SKIPPED_FOLDERS.has(folder));
    const why = SKIPPED_FOLDERS.get(folders[depth]);
    const folder = `${folders.slice(0, depth + 1).join("/")}/`;
    if (why) skipped.set(folder, { name: folder, why });
    else files.push({ name, content: file });
  }
  return { files, skipped: [...skipped.values()] };
}

export async function gatherDropped({ items }: DataTransfer): Promise<Gathered> {
  // The items are gone once the event is over, so all are taken before the first `await`.
  const dropped = Array.from(items, (item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const gathered = gatherPicked(dropped.filter((item) => item instanceof File));
  const visit = async (entry: FileSystemEntry, isInside: boolean): Promise<void> => {
    const name = entry.fullPath.slice(1);
    const why = isInside && entry.isDirectory && SKIPPED_FOLDERS.get(entry.name);
    try {
      if (why) gathered.skipped.push({ name: `${name}/`, why });
      else if (entry.isFile) gathered.files.push({ name, content: await fileOf(entry) });
      else await Promise.all((await childrenOf(entry)).map((child) => visit(child, true)));
    } catch (error) {
      gathered.skipped.push({ name, why: `Could not be read: ${asError(error).message}` });
    }
  };
  for (const item of dropped) if (item && !(item instanceof File)) await visit(item, false);
  return gathered;
}

function fileOf(entry: FileSystemEntry): Promise<File> {
  return new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
}

/** A reader gives a folder in batches, the last of them empty. */
async function childrenOf(entry: FileSystemEntry): Promise<FileSystemEntry[]> {
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return children;
    children.push(...batch);
  }
}
