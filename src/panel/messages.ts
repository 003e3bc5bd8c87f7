// Every message between the extension host and the panel.
import type { TestDescription } from "../plugin/description.js";
import type { Result } from "../plugin/result.js";
import type { Place } from "../refusal.js";
import type { Progress } from "../runner/jobs.js";
import type { TableSummary } from "../table/types.js";
import type { Form } from "./form.js";

/** What the panel shows under the form. */
export type Status =
  | { readonly kind: "idle"; readonly note?: string }
  | { readonly kind: "working"; readonly progress: Progress }
  | { readonly kind: "refused"; readonly message: string; readonly place?: Place }
  | { readonly kind: "faulted"; readonly message: string }
  /** `form` is the one that was run, so that the panel can tell when the result no longer answers what it shows. */
  | { readonly kind: "done"; readonly result: Result; readonly form: Form; readonly dataChanged: boolean };

export type HostMessage =
  /** Starts afresh, with another test or other files. */
  | { readonly type: "opened"; readonly test: TestDescription; readonly files: readonly string[]; readonly form: Form }
  /** The files were read: `tables` is absent if they could not be. */
  | {
      readonly type: "inspected";
      readonly tables?: readonly TableSummary[];
      readonly roles: Form["roles"];
      readonly alternative?: string;
    }
  | { readonly type: "sideTablesChanged"; readonly tables: Form["tables"] }
  | { readonly type: "status"; readonly status: Status };

export type PanelMessage =
  /** The page has loaded, for the first time or after the panel moved to another window. */
  | { readonly type: "ready" }
  | { readonly type: "edited"; readonly form: Form }
  | { readonly type: "run" }
  | { readonly type: "cancel" }
  | { readonly type: "changeTest" }
  | { readonly type: "pickSideTable"; readonly name: string }
  | { readonly type: "revealPlace"; readonly place: Place };
