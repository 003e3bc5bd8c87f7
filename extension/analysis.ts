// The state behind a panel, and all that changes it. It knows nothing of VS Code, so plain tests can drive it.
import { randomUUID } from "node:crypto";
import type { TestDescription } from "../src/contract/description.js";
import { settlingOptions } from "../src/engine/advice/screening.js";
import type { Change } from "../src/message.js";
import { conduct } from "../src/output/conduct.js";
import type { StudyOrder } from "../src/output/finding.js";
import { carriedOver, whatDiffers } from "../src/panel/carry-over.js";
import { amended, type Amendment, filled, type Form, stillToChoose, typedValues } from "../src/panel/form.js";
import { amendmentFor } from "../src/panel/remedies.js";
import { type Answer, type Asked, groupsOf, type PanelState, tableCountOf } from "../src/panel/state.js";
import { JOINED, typedSteps } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import { FormReader, type Guessing, type Store, tablesKey } from "./form-reader.js";
import type { History } from "./history.js";
import { type Control, type Ending, JobSlot } from "./job-slot.js";
import type { Requests } from "./requests.js";
import { asRowOfScreen, rowOf } from "./screen-rows.js";

const QUICK_MILLISECONDS = 5000;

const GUESSED_AGAIN =
  "The chosen columns or groups are no longer in the data, so they were guessed again. Check them, then run.";

const waiting = (note?: string): Ending => ({ status: { kind: "idle", note } });

let editions = 0;

export class Analysis implements Store {
  state: PanelState;
  revision = 0;
  /** The study that was last asked for, which a refusal leaves no result of. */
  private order?: StudyOrder;
  private readonly reader: FormReader;
  private readonly job = new JobSlot((ending) =>
    this.update({ ...ending, ...(ending.shown && this.keeping(ending.shown)) }),
  );

  constructor(
    readonly requests: Requests,
    private readonly history: History,
    start: Pick<PanelState, "test" | "form" | "titles" | "known" | "shown">,
    private readonly onChange: (state: PanelState, before: PanelState) => void,
  ) {
    const files = requests.files.data.map(({ name }) => name);
    this.state = { ...start, edition: ++editions, files, status: { kind: "idle" }, history: history.list(files) };
    this.reader = new FormReader(this, requests);
  }

  /** What the form asks at this moment. */
  get asked(): Asked {
    const { test, form } = this.state;
    return { test, form, tableCount: tableCountOf(this.state) };
  }

  update(changes: Partial<PanelState>): void {
    const before = this.state;
    this.state = { ...before, ...changes };
    this.onChange(this.state, before);
  }

  /** Reads the files, guesses the roles, and unless it is to stay `idle` runs at once if nothing is left to choose. */
  start({ idle = false, order, ...guessing }: Guessing & { idle?: boolean; order?: StudyOrder } = {}): Promise<void> {
    this.order = order;
    return this.job.start(async (control) => {
      const note = (await this.reader.read(control, guessing)) ? GUESSED_AGAIN : this.stillToChoose();
      return note !== undefined || idle ? waiting(note) : this.compute(this.asked, order, control);
    });
  }

  /** Shows an earlier answer at once, with the form that made it. It stays, whatever the files turn out to hold now. */
  resume(answer: Answer): Promise<void> {
    const { test, form } = answer;
    const kept = this.history.find(answer.id) ?? this.history.add(answer);
    this.replaceForm(
      { ...form, follow: this.state.form.follow },
      { test, ...this.marking(kept, kept.dataChanged), status: { kind: "done" } },
    );
    const check = async (control: Control): Promise<Ending> => {
      const { revision } = this;
      const changed = (await this.requests.hasChangedSince(kept)) || this.revision !== revision;
      // Even if another job has taken over, since that may be cancelled and leave this answer on show.
      if (changed !== kept.dataChanged && this.state.shown?.id === kept.id) this.update(this.marking(kept, changed));
      control.signal.throwIfAborted();
      await this.reader.read(control).catch(() => {});
      return { status: { kind: "done" } };
    };
    return this.job.start(check, { quietly: true });
  }

  async goBack(id: string): Promise<void> {
    const answer = this.history.find(id);
    if (answer) await this.resume(answer);
  }

  /** Keeps the question. It runs at once only if the other test can take all of it over. */
  changeTest(test: TestDescription, change?: Change): Promise<void> {
    this.order = undefined;
    const before = this.asked;
    const carried = carriedOver(before, test);
    const form = change ? amended(carried, amendmentFor(carried, change)) : carried;
    this.replaceForm(form, { test, inspected: undefined });
    if (Object.keys(before.form.roles).length === 0) return this.start();
    return this.job.start(async (control) => {
      await this.reader.read(control, { given: form.roles });
      const note = whatDiffers(before, this.asked) ?? this.stillToChoose();
      return note === undefined ? this.compute(this.asked, undefined, control) : waiting(note);
    });
  }

  /** Starts again with the same choices, on a test whose plugin has been loaded afresh. */
  renew(test: TestDescription): Promise<void> {
    this.replaceForm(this.state.form, { test });
    return this.start();
  }

  async edit(form: Form): Promise<void> {
    const before = this.state.form;
    this.update({ form });
    if (tablesKey(form) === tablesKey(before)) return;
    const isReadAgain = JSON.stringify(filled(before.reading)) !== JSON.stringify(filled(form.reading));
    const note = isReadAgain
      ? "Read again. Check the preview, then run."
      : "The table is prepared anew. Check the columns, then run.";
    // A step must not change a question that is complete and still fits the table.
    const renew = isReadAgain || this.stillToChoose() !== undefined;
    await this.job.start(async (control) =>
      waiting((await this.reader.read(control, { renew })) ? GUESSED_AGAIN : note),
    );
  }

  /** Applies a change to the request, and runs again. */
  amend(change: Amendment): Promise<void> {
    this.replaceForm(amended(this.state.form, change));
    return this.repeat();
  }

  /** Applies a message's remedy, and makes again what the message was about. */
  async remedy(change: Change): Promise<void> {
    if (change.test !== undefined)
      return this.changeTest(await this.requests.engine.submit("describe", change.test), change);
    const { form, status } = this.state;
    this.replaceForm(amended(form, amendmentFor(form, change)));
    return status.kind === "refused" ? this.run(this.order) : this.repeat();
  }

  /** Starts afresh on the table that the offered steps make. */
  async takeOffer(place: number): Promise<void> {
    const { form, inspected } = this.state;
    const offer = inspected?.offers?.[place];
    if (!offer) return;
    const joined = offer.steps.join !== undefined && { [JOINED]: this.requests.files.beside(offer.steps.join).address };
    this.replaceForm({
      ...form,
      steps: typedSteps(offer.steps),
      roles: {},
      align: undefined,
      tables: { ...form.tables, ...joined },
    });
    await this.start({ given: offer.roles });
  }

  /** Starts a study that the user has just set up. What it adds to the form shows there, and can be changed. */
  startStudy(order: StudyOrder): Promise<void> {
    const { test, form } = this.state;
    const typed = Object.fromEntries(filled(form.options));
    const options = order.kind === "screen" ? typedValues(settlingOptions(test, typed)) : {};
    if (Object.keys(options).length > 0) this.replaceForm(amended(form, { options }));
    return this.run(order);
  }

  /** With an `order`, many times over. */
  run(order?: StudyOrder): Promise<void> {
    this.order = order;
    return this.job.start(async (control) => {
      if (!this.reader.isCurrent && (await this.reader.read(control))) return waiting(GUESSED_AGAIN);
      const missing = this.stillToChoose();
      if (missing) throw new Refusal(missing);
      return this.compute(this.asked, order, control);
    });
  }

  /** Makes a result of the kind that is on show. For a screen's row, that is the screen. */
  repeat(): Promise<void> {
    const { shown, test } = this.state;
    const answer = shown?.row ? this.history.find(shown.row.screen) : shown;
    return this.run(answer?.test.id === test.id ? answer.finding.order : undefined);
  }

  async openRow(place: number): Promise<void> {
    const { shown } = this.state;
    if (!shown) return;
    const { test, form, tableCount } = shown;
    const row = rowOf(shown, place);
    await this.job.start((control) => this.compute({ test, form, tableCount, row }, undefined, control));
  }

  cancel(): void {
    if (this.job.stop()) this.update({ status: { kind: "cancelled" } });
  }

  /** A file's content may no longer be what was read. */
  noteDataChange(): void {
    const { shown, history, files } = this.state;
    this.revision++;
    if (history.every(({ dataChanged }) => dataChanged) && shown?.dataChanged !== false) return;
    this.history.mark(true);
    this.update({ shown: shown && { ...shown, dataChanged: true }, history: this.history.list(files) });
  }

  dispose(): void {
    this.job.stop();
  }

  private replaceForm(form: Form, more: Partial<PanelState> = {}): void {
    this.update({ ...more, form, edition: ++editions });
  }

  private async compute(asked: Asked, order: StudyOrder | undefined, control: Control): Promise<Ending> {
    const [{ revision, requests }, groups, started] = [this, groupsOf({ ...this.state, ...asked }), performance.now()];
    const finding = await conduct(requests.engine, await requests.runRequest(asked, control), order, control);
    const shown = {
      ...asked,
      id: randomUUID(),
      finding: asRowOfScreen(finding, asked.row),
      groups,
      dataChanged: this.revision !== revision,
      quick: performance.now() - started < QUICK_MILLISECONDS,
    };
    return { shown, status: { kind: "done" } };
  }

  /** The parts of the state that a new answer changes. */
  private keeping(answer: Answer): Partial<PanelState> {
    const { known, files } = this.state;
    const [column, { groups }] = [answer.form.roles.group, answer];
    const shown = this.history.add(answer);
    return {
      shown,
      history: this.history.list(files),
      ...(column && groups && column !== known?.column && { known: { column, groups } }),
    };
  }

  private marking(answer: Answer, dataChanged: boolean): Partial<PanelState> {
    this.history.mark(dataChanged, answer.id);
    return { shown: { ...answer, dataChanged }, history: this.history.list(this.state.files) };
  }

  private stillToChoose(): string | undefined {
    const { test, form, tableCount } = this.asked;
    return stillToChoose(test, form, tableCount);
  }
}
