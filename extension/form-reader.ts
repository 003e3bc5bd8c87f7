// Reads the files for a form, and fills in what the form leaves to be guessed.
import type { Roles } from "../src/input/types.js";
import { filled, type Form, typedValues } from "../src/panel/form.js";
import { choiceFromGuess, rolesFit } from "../src/panel/roles.js";
import type { PanelState } from "../src/panel/state.js";
import { filledSteps, JOINED } from "../src/panel/steps.js";
import { Refusal } from "../src/refusal.js";
import type { TableSummary } from "../src/table/types.js";
import type { Control } from "./job-slot.js";
import type { Requests } from "./requests.js";

export interface Store {
  readonly state: PanelState;
  /** Counts changes to the data, so that a job can tell whether one came while it ran. */
  readonly revision: number;
  update(changes: Partial<PanelState>): void;
}

export interface Guessing {
  /** Roles that the user never touched are guessed anew. Otherwise they stay, as they are what the user asked to run. */
  readonly renew?: boolean;
  /** The guess keeps these, and replaces the form's roles. */
  readonly given?: Roles;
}

/** Equal for two forms that make the same tables of the files. */
export function tablesKey({ reading, steps, tables, where }: Form): string {
  const preparing = [...filledSteps(steps), ...(tables[JOINED] ? [tables[JOINED]] : [])];
  return JSON.stringify([filled(reading), preparing, preparing.length > 0 && where]);
}

export class FormReader {
  private guess: Roles = {};
  private readFor?: string;

  constructor(
    private readonly store: Store,
    private readonly requests: Requests,
  ) {}

  /** Whether the state's tables are those of the data and the form as they are now. */
  get isCurrent(): boolean {
    return this.store.state.inspected?.tables !== undefined && this.readFor === this.key();
  }

  /** Returns whether the roles no longer fit the tables, and had to be given up. */
  async read(control: Control, { renew = false, given }: Guessing = {}): Promise<boolean> {
    const [{ store }, key] = [this, this.key()];
    const inspection = await this.requests.inspect(store.state, given, control).catch((error: unknown) => {
      if (!control.signal.aborted) store.update({ inspected: {} });
      throw error;
    });
    control.signal.throwIfAborted();
    const { tables, guess, align, options, prepared, offers } = inspection;
    if (prepared?.obstacle) {
      store.update({ inspected: { prepared } });
      throw new Refusal(prepared.obstacle);
    }
    const { test, form } = store.state;
    const fit = rolesFit(test.input, form.roles, tables);
    const untouched = JSON.stringify(form.roles) === JSON.stringify(this.guess);
    const guesses = !fit || given !== undefined || Object.keys(form.roles).length === 0 || (untouched && renew);
    if (guesses) this.guess = guess;
    const guessed = {
      ...form,
      ...choiceFromGuess(test.input, guess, tables.length),
      align: given ? (form.align ?? align) : align,
      options: { ...typedValues(options), ...form.options },
    };
    this.readFor = key;
    const misread = this.misread(prepared?.read ?? tables);
    store.update({ inspected: { tables, prepared, offers, misread }, form: guesses ? guessed : form });
    return !fit;
  }

  private key(): string {
    return `${this.store.revision} ${tablesKey(this.store.state.form)}`;
  }

  private misread(tables: readonly TableSummary[]) {
    return tables.flatMap(({ name, reading: { encoding = "utf-8" } }) => {
      const file = this.requests.files.data.find((own) => own.name === name);
      return !encoding.startsWith("utf") && file?.isMisread?.(encoding) ? [{ file: name, encoding }] : [];
    });
  }
}
