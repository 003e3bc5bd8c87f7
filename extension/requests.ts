// From a form and its files to the engine's jobs. It keeps no state, and knows nothing of VS Code.
import { DRIFT } from "../src/engine/drift/description.js";
import type { Engine, Inspection, JobControl } from "../src/engine/jobs.js";
import type { RunRequest, Settings, TablesRequest } from "../src/engine/requests.js";
import type { Roles } from "../src/input/types.js";
import { provenancesOf } from "../src/output/finding.js";
import { type Form, missingOption, readingOf, settingsOf, stepsOfForm } from "../src/panel/form.js";
import type { Answer, Asked } from "../src/panel/state.js";
import { JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import type { Table } from "../src/table/table.js";
import type { ReadOptions, Source } from "../src/table/types.js";
import { stillHolds } from "../src/table/unchanged.js";

export interface DataFile {
  /** What messages call it. No two files of an analysis share a name. */
  readonly name: string;
  /** Its content at this moment. */
  source(): Promise<Source>;
  /** Whether VS Code would fail to show its text, which is in this encoding. */
  isMisread?(encoding: string): boolean;
}

export interface Files {
  /** In the order of the groups. */
  readonly data: readonly DataFile[];
  /** A side table, by the address that a form holds. */
  at(address: string): DataFile;
  /** The file at a path that was typed into an option, relative to the data. */
  beside(path: string): DataFile & { readonly address: string };
  /** The small files that lie beside the data. */
  neighbours(): Promise<Source[]>;
}

export interface Computing {
  readonly engine: Engine;
  load(data: readonly Source[], reading: ReadOptions, control: JobControl): Promise<Table[]>;
  threads(): number | undefined;
}

/** Those of the data files that a screen's row takes; for any other request, all. */
export const takenBy = <File>({ row }: Pick<Asked, "row">, files: readonly File[]): readonly File[] =>
  row?.request.files?.map((place) => files[place]) ?? files;

/** A form's settings, with those of a screen's row in their place. */
export function settingsFor({ test, form, tableCount, row }: Asked): Settings {
  const narrowed = Object.entries(row?.request ?? {}).filter(([part]) => part !== "files");
  const settings = settingsOf(test, form, tableCount);
  return { ...settings, ...Object.fromEntries(narrowed), options: { ...settings.options, ...row?.request.options } };
}

export class Requests {
  constructor(
    readonly files: Files,
    private readonly computing: Computing,
  ) {}

  get engine(): Engine {
    return this.computing.engine;
  }

  async inspect(
    { test, form }: Pick<Asked, "test" | "form">,
    given: Roles | undefined,
    control: JobControl,
  ): Promise<Inspection> {
    const request = { ...(await this.tablesRequest(form, control)), neighbours: await this.files.neighbours() };
    return this.engine.submit(
      "inspect",
      { ...request, roles: given, test: test.id === DRIFT.id ? undefined : test.id },
      control,
    );
  }

  /** The tables as the form prepares them. A transform, and adjacency matrices, need the whole request. */
  async preparedTables(asked: Asked, control: JobControl): Promise<readonly Table[]> {
    if (stepsOfForm(asked.form).transform ?? asked.tableCount < this.files.data.length)
      return this.engine.submit("preparedFor", await this.runRequest(asked, control), control);
    return (await this.engine.submit("prepare", await this.tablesRequest(asked.form, control), control)).tables;
  }

  /** On the data as they are now. */
  async runRequest(asked: Asked, control: JobControl): Promise<RunRequest> {
    const { test, form } = asked;
    const unchosen = missingOption(test, form);
    if (unchosen) throw new Refusal(unchosen);
    const settings = { ...settingsFor(asked), threads: this.computing.threads() };
    const { data, ...prepared } = await this.tablesRequest(form, control);
    const tables: Record<string, Source> = {};
    for (const [name, address] of Object.entries(form.tables))
      if (address && name !== JOINED) tables[name] = await this.files.at(address).source();
    const options = { ...settings.options };
    for (const [name, typed] of Object.entries(options))
      if (test.options[name].type === "file") options[name] = await this.files.beside(typed as string).source();
    return {
      test: test.id,
      data: takenBy(asked, data),
      ...prepared,
      tables,
      ...settings,
      options,
      // A test of one column, or of two, is expected to leave the others out.
      tellsOfUnused: !test.input.roles.some(({ atATime }) => atATime),
    };
  }

  /** The file behind each entry of an answer's provenance. */
  filesOf(answer: Answer): (DataFile | undefined)[] {
    const { form } = answer;
    return provenancesOf(answer.finding)[0].files.map(({ table, option, joined }, index) => {
      if (option) return this.files.beside(form.options[option] ?? "");
      const side = joined ? JOINED : table;
      if (!side) return takenBy(answer, this.files.data).at(index);
      return form.tables[side] ? this.files.at(form.tables[side]) : undefined;
    });
  }

  /** Whether some file holds something else than what gave the answer, or is gone. */
  async hasChangedSince(answer: Answer): Promise<boolean> {
    const [{ files }] = provenancesOf(answer.finding);
    const same = this.filesOf(answer).map(
      async (file, index) => file && stillHolds(await file.source(), files[index].sha256),
    );
    return (await Promise.allSettled(same)).some((check) => check.status === "rejected" || !check.value);
  }

  private async tablesRequest(form: Form, control: JobControl): Promise<TablesRequest> {
    const [reading, joined] = [readingOf(form), form.tables[JOINED]];
    const join = joined && (await this.files.at(joined).source());
    const sources = await Promise.all(this.files.data.map((file) => file.source()));
    const data = await this.computing.load(sources, reading, control);
    return { data, reading, ...stepsOfForm(form), ...(join && { join }), where: form.where };
  }
}
