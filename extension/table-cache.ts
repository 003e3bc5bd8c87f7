import type { Engine, JobControl } from "../src/engine/jobs.js";
import type { Table } from "../src/table/table.js";
import type { ReadOptions, Source } from "../src/table/types.js";

/** The tables that were read last. They serve again for as long as their files' hashes stay the same. */
export class TableCache {
  private last?: { readonly reading: string; readonly tables: readonly Table[] };

  constructor(private readonly engine: Engine) {}

  readonly load = async (data: readonly Source[], reading: ReadOptions, control: JobControl): Promise<Table[]> => {
    // Unsaved text is read as UTF-8 whatever the encoding says, so it can have a stored file's hash and not its cells.
    const key = JSON.stringify([reading, data.map((source) => "text" in source)]);
    const earlier = this.last?.reading === key ? this.last.tables : [];
    const tables = await this.engine.submit("read", { data, reading, earlier }, control);
    this.last = { reading: key, tables };
    return tables;
  };

  clear(): void {
    this.last = undefined;
  }
}
