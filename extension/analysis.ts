// One test on some files: the state behind the panel. It knows nothing of VS Code, so plain tests can drive it.
import type { TestDescription } from "../src/contract/description.js";
import { besideMatrix } from "../src/contract/distances.js";
import type { Result } from "../src/contract/result.js";
import type { Engine, Inspection, JobControl } from "../src/engine/jobs.js";
import { withTimeLeft } from "../src/engine/pace.js";
import type { RunRequest, TablesRequest } from "../src/engine/requests.js";
import type { Roles } from "../src/input/types.js";
import {
  BLANK_FORM,
  filled,
  type Form,
  missingOption,
  readingOf,
  settingsOf,
  stepsOfForm,
  typedValues,
} from "../src/panel/form.js";
import type { HostMessage, Status } from "../src/panel/messages.js";
import { choiceFromGuess, missingRole, rolesFit } from "../src/panel/roles.js";
import { filledSteps, JOINED, typedSteps } from "../src/panel/steps.js";
import { type Place, Refusal } from "../src/refusal.js";
import type { Table } from "../src/table/table.js";
import type { ReadOptions, Source, TableSummary } from "../src/table/types.js";
import { stillHolds } from "../src/table/unchanged.js";

export interface DataFile {
  /** What messages call it. No two files of an analysis share a name. */
  readonly name: string;
  /** Its content at this moment. */
  source(): Promise<Source>;
}

export interface AnalysisHost {
  readonly engine: Engine;
  load(data: readonly Source[], reading: ReadOptions, control: JobControl): Promise<Table[]>;
  threads(): number | undefined;
  /** The file at a path that was typed into an option, relative to the data. */
  fileBeside(path: string): DataFile;
  /** The small files that lie beside the data. */
  neighbours(): Promise<Source[]>;
  post(message: HostMessage): void;
  showProblem(message: string, place: Place): void;
  clearProblems(): void;
}

const QUICK_MILLISECONDS = 5000;

const GUESSED_AGAIN =
  "The chosen columns or groups are no longer in the data, so they were guessed again. Check them, then run.";

const PREPARED_AGAIN = "The table is prepared anew. Check the columns, then run.";

export class Analysis {
  form: Form;
  private status: Status = { kind: "idle" };
  tables?: readonly TableSummary[];
  private guess: Roles = {};
  private preparing: Pick<Inspection, "prepared" | "offers"> = {};
  /** Counts changes to the data, so that a job can tell whether one came while it ran. */
  private revision = 0;
  /** The revision and the reading choices that `tables` was read with. */
  private inspected?: string;
  private job?: AbortController;

  constructor(
    private readonly host: AnalysisHost,
    public test: TestDescription,
    private readonly files: readonly DataFile[],
    carried: Partial<Form> = {},
    private readonly sideFiles = new Map<string, DataFile>(),
  ) {
    const tables = Object.fromEntries([...sideFiles].map(([table, { name }]) => [table, name]));
    this.form = { ...BLANK_FORM, ...carried, tables };
  }

  get finished(): Extract<Status, { kind: "done" }> | undefined {
    return this.status.kind === "done" ? this.status : undefined;
  }

  /** The choices that still hold when another test is picked for the same files. */
  get lastingChoices(): Partial<Form> {
    const { reading, steps, seed, alpha } = this.form;
    return { reading, steps, seed, alpha };
  }

  /** Reads the files, guesses the roles, and unless it is to stay `idle` runs at once if nothing is left to choose. */
  start({ idle = false } = {}): Promise<void> {
    this.redraw();
    return this.work(async (control) => {
      const note = (await this.inspect(control)) ? GUESSED_AGAIN : this.stillToChoose();
      return note !== undefined || idle ? { kind: "idle", note } : this.compute(control);
    });
  }

  /** Shows an earlier result of this form at once. It stays, whatever the files turn out to hold now. */
  resume(result: Result): Promise<void> {
    const done = { kind: "done", result, form: this.form, dataChanged: false, quick: this.form.follow } as const;
    this.status = done;
    this.redraw();
    const check = async (control: Required<JobControl>) => {
      const { revision } = this;
      const dataChanged = await this.differsFrom(result);
      if (dataChanged && !control.signal.aborted) this.show({ ...done, dataChanged });
      await this.inspect(control).catch(() => {});
      return { ...done, dataChanged: dataChanged || this.revision !== revision };
    };
    return this.work(check, { quietly: true });
  }

  /** Starts again with the same choices, on a test whose plugin has been loaded afresh. */
  renew(test: TestDescription): Promise<void> {
    this.test = test;
    return this.start();
  }

  /** Sends everything that the panel shows. */
  redraw(): void {
    const { test, form, status } = this;
    this.host.post({ type: "opened", test, files: this.files.map(({ name }) => name), form });
    if (this.inspected !== undefined) this.postTables();
    this.host.post({ type: "status", status });
  }

  async edit(form: Form): Promise<void> {
    const [before, { reading }] = [this.readingKey(), this.form];
    this.form = form;
    if (this.readingKey() === before) return;
    const isReadAgain = JSON.stringify(filled(reading)) !== JSON.stringify(filled(form.reading));
    await (isReadAgain ? this.inspectAgain("Read again. Check the preview, then run.", true) : this.prepareAgain());
  }

  /** Starts afresh on the table that the offered steps make. */
  takeOffer(place: number): Promise<void> {
    const offer = this.preparing.offers?.[place];
    if (!offer) return Promise.resolve();
    if (offer.steps.join !== undefined) this.keepSideFile(JOINED, this.host.fileBeside(offer.steps.join));
    this.form = { ...this.form, steps: typedSteps(offer.steps), roles: {} };
    this.redraw();
    return this.work(async (control) => {
      await this.inspect(control, { given: offer.roles });
      const note = this.stillToChoose();
      return note === undefined ? this.compute(control) : { kind: "idle", note };
    });
  }

  /** A step must not change a question that is complete and still fits the table. */
  private prepareAgain(): Promise<void> {
    return this.inspectAgain(PREPARED_AGAIN, this.stillToChoose() !== undefined);
  }

  private inspectAgain(note: string, renewGuess: boolean): Promise<void> {
    return this.work(async (control) => {
      const replaced = await this.inspect(control, { renewGuess });
      return { kind: "idle", note: replaced ? GUESSED_AGAIN : note };
    });
  }

  run(): Promise<void> {
    return this.work(async (control) => {
      const current = this.tables !== undefined && this.inspected === this.readingKey();
      if (!current && (await this.inspect(control))) return { kind: "idle", note: GUESSED_AGAIN };
      const missing = this.stillToChoose();
      if (missing) throw new Refusal(missing);
      return this.compute(control);
    });
  }

  cancel(): void {
    if (!this.job) return;
    this.dispose();
    this.show({ kind: "idle", note: "Cancelled." });
  }

  setSideTable(name: string, file: DataFile): void {
    this.keepSideFile(name, file);
    this.host.post({ type: "sideTablesChanged", tables: this.form.tables });
    if (name === JOINED) void this.prepareAgain();
  }

  private keepSideFile(name: string, file: DataFile): void {
    this.sideFiles.set(name, file);
    this.form = { ...this.form, tables: { ...this.form.tables, [name]: file.name } };
  }

  /** A file's content may no longer be what was read. */
  noteDataChange(): void {
    this.revision++;
    if (this.status.kind === "done" && !this.status.dataChanged) this.show({ ...this.status, dataChanged: true });
  }

  /** A file was saved, or written by another program. */
  async noteSave(): Promise<void> {
    if (this.form.follow) await this.run();
  }

  dispose(): void {
    this.job?.abort();
    this.job = undefined;
  }

  /** Runs a job in place of the current one. Once it is replaced or cancelled, nothing of it reaches the panel. */
  private async work(
    task: (control: Required<JobControl>) => Promise<Status>,
    { quietly = false } = {},
  ): Promise<void> {
    this.dispose();
    this.job = new AbortController();
    const { signal } = this.job;
    const onProgress = withTimeLeft((progress) => {
      if (this.job?.signal === signal && !quietly) this.show({ kind: "working", progress });
    });
    this.host.clearProblems();
    onProgress({ stage: "Reading", fraction: 0 });
    const status = await task({ signal, onProgress }).catch(failure);
    if (signal.aborted) return;
    this.job = undefined;
    if (status.kind === "refused" && status.place) this.host.showProblem(status.message, status.place);
    this.show(status);
  }

  /**
   * Reads the files for the form. Returns whether the roles no longer fit and had to be given up. With `renewGuess`,
   * roles that the user never touched are guessed anew; without it they stay, as they are what the user asked to run.
   */
  private async inspect(
    control: Required<JobControl>,
    { renewGuess = false, given }: { renewGuess?: boolean; given?: Roles } = {},
  ): Promise<boolean> {
    const key = this.readingKey();
    const { input, id } = this.test;
    this.preparing = {};
    try {
      const request = { ...(await this.tablesRequestOf(this.form, control)), neighbours: await this.host.neighbours() };
      const inspection = await this.host.engine.submit("inspect", { ...request, roles: given, test: id }, control);
      control.signal.throwIfAborted();
      const { tables, guess, align, options, prepared, offers } = inspection;
      this.preparing = { prepared, offers };
      if (prepared?.obstacle) throw new Refusal(prepared.obstacle);
      const { roles } = this.form;
      const fit = rolesFit(input, roles, tables);
      const untouched = JSON.stringify(roles) === JSON.stringify(this.guess);
      const blank = Object.keys(roles).length === 0;
      if (!fit || blank || (untouched && renewGuess)) {
        this.guess = guess;
        const choice = choiceFromGuess(input, guess, tables.length);
        this.form = { ...this.form, ...choice, align, options: { ...typedValues(options), ...this.form.options } };
      }
      this.tables = tables;
      return !fit;
    } catch (error) {
      if (!control.signal.aborted) this.tables = undefined;
      throw error;
    } finally {
      if (!control.signal.aborted) {
        this.inspected = key;
        this.postTables();
      }
    }
  }

  /** How many tables the roles speak of. Adjacency matrices become one, whose columns name the groups. */
  get tableCount(): number {
    return (this.tables ?? this.files).length;
  }

  private async load(form: Form, control: JobControl): Promise<Table[]> {
    const reading = readingOf(form);
    return this.host.load(await Promise.all(this.files.map((file) => file.source())), reading, control);
  }

  /** The data with the form's steps. A screen's row has a filter too, which counts only for what the steps find. */
  private async tablesRequestOf(form: Form, control: JobControl): Promise<TablesRequest> {
    const join = form.tables[JOINED] === undefined ? undefined : await this.sideFiles.get(JOINED)?.source();
    const data = await this.load(form, control);
    return { data, reading: readingOf(form), ...stepsOfForm(form), ...(join && { join }), where: form.where };
  }

  /** The tables as the form prepares them. A transform, and adjacency matrices, need the whole request. */
  async preparedTables(form: Form, control: JobControl): Promise<readonly Table[]> {
    const { engine } = this.host;
    if (stepsOfForm(form).transform ?? this.tableCount < this.files.length)
      return engine.submit("preparedFor", await this.requestOf(form, control), control);
    return (await engine.submit("prepare", await this.tablesRequestOf(form, control), control)).tables;
  }

  /** What `form` asks the engine for, on the data as they are now. */
  async requestOf(form: Form, control: JobControl): Promise<RunRequest> {
    const { test } = this;
    const unchosen = missingOption(test, form);
    if (unchosen) throw new Refusal(unchosen);
    const settings = {
      ...settingsOf(test, form, this.tableCount),
      threads: this.host.threads(),
    };
    const data = await this.tablesRequestOf(form, control);
    const tables: Record<string, Source> = {};
    for (const [name, file] of this.sideFiles)
      if (form.tables[name] && name !== JOINED) tables[name] = await file.source();
    const options = { ...settings.options };
    for (const [name, typed] of Object.entries(options))
      if (test.options[name].type === "file") options[name] = await this.host.fileBeside(typed as string).source();
    return { test: test.id, ...data, tables, ...settings, options, tellsOfUnused: true };
  }

  /** The result on show, made again with every row's score. Throws a `Refusal` if its files have changed since. */
  async withRowScores({ form, result }: { form: Form; result: Result }, control: JobControl): Promise<Result> {
    const again = await this.host.engine.submit(
      "run",
      { ...(await this.requestOf(form, control)), rowScores: true },
      control,
    );
    const hashes = ({ provenance }: Result) => provenance.files.map(({ sha256 }) => sha256).join();
    if (hashes(again) !== hashes(result)) throw new Refusal("The data has changed since this result. Run again first.");
    return again;
  }

  private async compute(control: JobControl): Promise<Status> {
    const { form, revision } = this;
    const started = performance.now();
    const result = await this.host.engine.submit("run", await this.requestOf(form, control), control);
    const quick = performance.now() - started < QUICK_MILLISECONDS;
    return { kind: "done", result, form, dataChanged: this.revision !== revision, quick };
  }

  /** Whether some file holds something else than what gave the result, or is gone. */
  private async differsFrom({ provenance }: Result): Promise<boolean> {
    const same = provenance.files.map(async ({ sha256, table, option, joined }, index) => {
      const named = option && this.host.fileBeside(this.form.options[option] ?? "");
      const side = joined ? JOINED : table;
      const file = named || (side ? this.sideFiles.get(side) : this.files.at(index));
      return file !== undefined && stillHolds(await file.source(), sha256);
    });
    return (await Promise.allSettled(same)).some((check) => check.status === "rejected" || !check.value);
  }

  private stillToChoose(): string | undefined {
    const { input } = this.test;
    const table = input.tables.find(({ name, required }) => required && !this.form.tables[name]);
    return (
      missingRole(besideMatrix(this.test, this.form.tables).input, this.form, this.tableCount) ??
      (table && `${table.name}: choose a file.`) ??
      missingOption(this.test, this.form)
    );
  }

  private readingKey(): string {
    const { reading, steps, tables, where } = this.form;
    const preparing = [...filledSteps(steps), ...(tables[JOINED] ? [tables[JOINED]] : [])];
    return JSON.stringify([this.revision, filled(reading), preparing, preparing.length > 0 && where]);
  }

  private postTables(): void {
    const { roles, alternative, align, options } = this.form;
    const [{ prepared }, offers] = [this.preparing, this.preparing.offers?.map(({ label }) => label)];
    this.host.post({
      type: "inspected",
      tables: this.tables,
      prepared,
      offers,
      choices: { roles, alternative, align, options },
    });
  }

  private show(status: Status): void {
    this.status = status;
    this.host.post({ type: "status", status });
  }
}

function failure(error: unknown): Status {
  if (error instanceof Refusal) return { kind: "refused", message: error.message, place: error.place };
  return { kind: "faulted", message: error instanceof Error ? error.message : String(error) };
}
