// The small tables that lie beside a file, one of which may be its sample sheet.
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

const TABLE_NAME = /\.(?:csv|tsv|tab|txt|xlsx)$/i;
const SHEET_NAME = /sample|meta|sheet|design|label|pheno|group|subject|patient|coldata|annot/i;
const [MOST_FILES, MOST_BYTES] = [12, 1e6];

/** The likeliest first. A folder that cannot be listed has none. */
export async function neighboursOf(path: string): Promise<{ path: string }[]> {
  const folder = dirname(path);
  const names = (await readdir(folder).catch(() => [])).filter(
    (name) => TABLE_NAME.test(name) && name !== basename(path),
  );
  const likeliest = names.sort((a, b) => Number(SHEET_NAME.test(b)) - Number(SHEET_NAME.test(a))).slice(0, MOST_FILES);
  const small = await Promise.all(
    likeliest.map(async (name) => {
      const found = await stat(join(folder, name)).catch(() => undefined);
      return found?.isFile() && found.size <= MOST_BYTES ? [{ path: join(folder, name) }] : [];
    }),
  );
  return small.flat();
}
