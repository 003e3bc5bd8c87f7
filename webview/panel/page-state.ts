// The page's one value: the host's state, and how the reader is looking at it.
import type { Form } from "../../src/panel/form.js";
import type { HostMessage, Post } from "../../src/panel/messages.js";
import type { PanelState } from "../../src/panel/state.js";

export interface Sorting {
  readonly column: string;
  readonly direction: number;
}

export interface Page extends PanelState {
  /** Whether the user has opened the form, or folded it. Otherwise it is open while it is needed. */
  readonly editing?: boolean;
  /** The order of a screen's table, and the row that was opened from it. */
  readonly sorting?: Sorting;
  readonly openedRow?: { readonly screen: string; readonly name: string };
}

/** All that a view can do. */
export interface Actions {
  readonly post: Post;
  readonly look: (changes: Pick<Page, "editing" | "sorting">) => void;
  readonly edit: (values: Partial<Form>) => void;
  readonly run: () => void;
}

export function isFormOpen({ editing, shown, status, test }: Page): boolean {
  const isWaiting =
    status.kind === "refused" || (status.kind === "idle" && (status.note !== undefined || shown?.test.id !== test.id));
  return editing ?? (!shown || isWaiting);
}

/** Within one edition the host only fills in guesses and files, so what the user has typed meanwhile stays. */
export function received(page: Page | undefined, { changed, gone }: Extract<HostMessage, { type: "state" }>): Page {
  const next = { ...page, ...changed, ...Object.fromEntries(gone.map((part) => [part, undefined])) } as Page;
  const openedRow = next.shown?.row ?? page?.openedRow;
  if (!page || next.edition !== page.edition) return { ...next, openedRow, editing: undefined };
  // A study and its rows are started from outside the form, and would come out of view below it.
  const isNewStudy = next.shown?.id !== page.shown?.id && (next.shown?.row ?? next.shown?.finding.order) !== undefined;
  const editing = isNewStudy ? undefined : page.editing;
  const { roles, alternative, align, options, tables } = next.form;
  return {
    ...next,
    editing,
    openedRow,
    form: changed.form ? { ...page.form, roles, alternative, align, options, tables } : page.form,
  };
}
