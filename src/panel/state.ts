// All that a panel shows, as one value. The host changes it, and the webview's views are functions of it.
import type { TestDescription } from "../contract/description.js";
import type { Inspection, Progress } from "../engine/jobs.js";
import type { RowRequest, TestedRow } from "../engine/studies/types.js";
import type { Remedied } from "../message.js";
import type { Finding } from "../output/finding.js";
import type { Place } from "../refusal.js";
import type { TableSummary } from "../table/types.js";
import { askTheSame, type Form } from "./form.js";

/** What the last job is doing, or how it ended. None of these takes a result away. */
export type Status =
  | { readonly kind: "idle"; readonly note?: string }
  | { readonly kind: "working"; readonly progress: Progress }
  | { readonly kind: "done" | "cancelled" }
  | { readonly kind: "refused"; readonly message: string; readonly place?: Place; readonly remedied?: Remedied }
  | { readonly kind: "faulted"; readonly message: string };

/** One row of a screen, whose full result was asked for. */
export interface OpenedRow extends Pick<TestedRow, "name" | "pAdjusted" | "reject"> {
  /** The id of the screen's answer. */
  readonly screen: string;
  /** How many tests the adjustment was for. */
  readonly among: number;
  readonly request: RowRequest;
}

/** A test, and what it is asked. A screen's row narrows the request, and never the form. */
export interface Asked {
  readonly test: TestDescription;
  readonly form: Form;
  /** How many tables the roles speak of. Adjacency matrices become one, whose columns name the groups. */
  readonly tableCount: number;
  readonly row?: OpenedRow;
}

/** A result of any kind, with the request that made it. */
export interface Answer extends Asked {
  readonly id: string;
  readonly finding: Finding;
  readonly dataChanged: boolean;
  /** The labels that the group column had. */
  readonly groups?: readonly string[];
  /** It took no longer than a user would wait after each save. */
  readonly quick?: boolean;
}

/** An answer in the list to go back to. */
export interface ListedAnswer extends Pick<Answer, "id" | "dataChanged"> {
  readonly question: string;
  readonly outcome: string;
}

export interface Inspected extends Pick<Inspection, "prepared" | "offers"> {
  /** Absent if the files could not be read. */
  readonly tables?: readonly TableSummary[];
  /** The files that an edit would spoil, since VS Code has not read them in their own encoding. */
  readonly misread?: readonly { readonly file: string; readonly encoding: string }[];
}

export interface PanelState {
  /** Changes whenever the host puts a whole other form in place. An edit to an earlier one no longer counts. */
  readonly edition: number;
  readonly test: TestDescription;
  readonly files: readonly string[];
  readonly form: Form;
  readonly inspected?: Inspected;
  readonly status: Status;
  readonly shown?: Answer;
  /** Newest first. */
  readonly history: readonly ListedAnswer[];
  /** The labels that a group column had when the groups were chosen, or the analysis was saved. */
  readonly known?: { readonly column: string; readonly groups: readonly string[] };
  /** Every test's title, by its id. */
  readonly titles: Readonly<Record<string, string>>;
}

export const tableCountOf = ({ inspected, files }: Pick<PanelState, "inspected" | "files">): number =>
  (inspected?.tables ?? files).length;

/** The labels of the form's group column, as the data were last read. */
export function groupsOf({ inspected, form }: Pick<PanelState, "inspected" | "form">): string[] | undefined {
  const column = inspected?.tables?.[0].columns.find(({ name }) => name === form.roles.group);
  return column?.levels?.map(({ name }) => name);
}

/** The groups that have come into the data since the others were chosen, and are left out. */
export function addedGroups(state: PanelState): string[] {
  const { known, form } = state;
  const { group, levels } = form.roles;
  if (!known || known.column !== group || !levels) return [];
  return (groupsOf(state) ?? []).filter((name) => !known.groups.includes(name) && !levels.includes(name));
}

/** Why the result on show does not answer what the form asks of the data as they are, if it does not. */
export function whyOutOfDate({ shown, test, form }: PanelState): string | undefined {
  if (!shown) return undefined;
  if (shown.test.id !== test.id) return `This is the result of the test before (${shown.test.title}).`;
  if (shown.dataChanged) return "The data has changed since this result.";
  return askTheSame(test, shown.tableCount, shown.form, form) ? undefined : "The form has changed since this result.";
}
