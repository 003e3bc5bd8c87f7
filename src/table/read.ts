import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import Papa from "papaparse";
import { nameColumns } from "./column-names.js";
import { typeColumns } from "./column-types.js";
import { CellPacker } from "./packed-cells.js";
import type { Table } from "./table.js";
import type { ReadOptions, Source } from "./types.js";

export async function readSource(
  source: Source,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
): Promise<Table> {
  const name = "path" in source ? (source.name ?? basename(source.path)) : source.name;
  const chunks: Uint8Array[] = [];
  if ("stream" in source) for await (const chunk of source.stream) chunks.push(chunk);
  else
    chunks.push(
      "path" in source ? await readFile(source.path) : "text" in source ? Buffer.from(source.text) : source.bytes,
    );
  const bytes = Buffer.concat(chunks);
  const [header, ...body] = Papa.parse<string[]>(bytes.toString(), { delimiter: ",", skipEmptyLines: true }).data;
  const warnings: string[] = [];
  const raw = nameColumns(header, (message) => warnings.push(`${name}: ${message}`)).map((column, index) => {
    const packer = new CellPacker();
    for (const cells of body) packer.add(cells[index]);
    return { ...column, text: packer.finish() };
  });
  const { columns } = typeColumns(raw, body.length, { missing: options.missing }, onProgress);
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  const lines = Uint32Array.from(body, (_, row) => row + 2);
  return { kind: "table", name, sha256, rows: body.length, columns, lines, reading: options, warnings };
}
