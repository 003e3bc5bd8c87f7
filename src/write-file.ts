// The one way in which Nullbench writes a file. A reader sees the old file or the new one and never a part, even if the
// disk fills, the user interrupts or the power fails.
import { randomUUID } from "node:crypto";
import { chmod, link, lstat, readdir, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";

type Content = string | Uint8Array;

const DRAFT = /^\.nullbench-[\da-f-]{36}\.tmp$/;
const ABANDONED_MILLISECONDS = 3600_000;
const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const REASONS: Readonly<Partial<Record<string, string>>> = {
  ENOENT: "its folder does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would pass the limit on a file's size",
};

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? "";
const nothing = () => undefined;

/** Why writing failed, as a clause. */
export const whyUnwritten = (error: unknown) => REASONS[codeOf(error)] ?? (error as Error).message;

/** A signal that would end the process in the middle of `work` ends it afterwards. */
async function uninterrupted<Value>(work: () => Promise<Value>): Promise<Value> {
  let received: NodeJS.Signals | undefined;
  const postpone = (ending: NodeJS.Signals) => void (received = ending);
  for (const ending of ENDINGS) process.on(ending, postpone);
  try {
    return await work();
  } finally {
    for (const ending of ENDINGS) process.off(ending, postpone);
    // Any other listener has heard it too, and decides what follows. Windows cannot send SIGHUP.
    if (received && process.listenerCount(received) === 0)
      process.kill(process.pid, process.platform === "win32" ? "SIGTERM" : received);
  }
}

/** Only a process that was killed outright leaves one. */
async function removeAbandonedDrafts(folder: string): Promise<void> {
  for (const name of (await readdir(folder)).filter((name) => DRAFT.test(name))) {
    const { mtimeMs } = await lstat(join(folder, name));
    if (Date.now() - mtimeMs > ABANDONED_MILLISECONDS) await rm(join(folder, name));
  }
}

/** Writes the content beside `path` under another name, for `publish` to put in place. */
async function withDraft(path: string, content: Content, publish: (draft: string) => Promise<void>): Promise<void> {
  const draft = join(dirname(path), `.nullbench-${randomUUID()}.tmp`);
  await removeAbandonedDrafts(dirname(path)).catch(nothing);
  await uninterrupted(async () => {
    try {
      await writeFile(draft, content, { flag: "wx", flush: true });
      await publish(draft);
    } finally {
      await rm(draft, { force: true }).catch(nothing);
    }
  });
}

/** Where a link leads, even if nothing is there yet. */
async function behindLinks(path: string): Promise<string> {
  return realpath(path).catch(async (error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
    const target = await readlink(path).catch(nothing);
    return target === undefined ? path : behindLinks(resolve(await realpath(dirname(path)), target));
  });
}

/** Writes a file, in place of any that is there. That one's permissions stay, and so does a symbolic link to it. */
export async function replaceFile(path: string, content: Content): Promise<void> {
  const existing = await stat(path).catch(nothing);
  // A pipe or a device holds nothing to lose, and must stay what it is.
  if (existing && !existing.isFile()) return writeFile(path, content);
  const target = await behindLinks(path);
  await withDraft(target, content, async (draft) => {
    // Some file systems have no permissions to set.
    if (existing) await chmod(draft, existing.mode).catch(nothing);
    await rename(draft, target);
  }).catch((error: unknown) => {
    if (!existing || !["EACCES", "EROFS", "EBUSY"].includes(codeOf(error))) throw error;
    // Its folder takes no new file, or it is mounted alone into a container: there is no other way to write it.
    return uninterrupted(() => writeFile(target, content, { flush: true }));
  });
}

/** Writes a file unless the name is taken, and tells whether it did. Of several who try at once, one succeeds. */
export async function createFile(path: string, content: Content): Promise<boolean> {
  if (await lstat(path).catch(nothing)) return false;
  try {
    await withDraft(path, content, (draft) =>
      // Unlike renaming, linking never replaces. Where there are no hard links, an empty file claims the name.
      link(draft, path).catch(async () => {
        await writeFile(path, "", { flag: "wx" });
        await rename(draft, path);
      }),
    );
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}
