// Every message between the extension host and the panel.
import type { TestDescription } from "../contract/description.js";
import type { Result } from "../contract/result.js";
import type { Inspection, Progress } from "../engine/jobs.js";
import type { CalibrationResult, PowerResult, ScreenResult } from "../engine/studies/types.js";
import type { RowOrigin } from "../input/types.js";
import type { Place } from "../refusal.js";
import type { TableSummary } from "../table/types.js";
import type { Form } from "./form.js";

/** What the panel shows under the form. */
export type Status =
  | { readonly kind: "idle"; readonly note?: string }
  | { readonly kind: "working"; readonly progress: Progress }
  | { readonly kind: "refused"; readonly message: string; readonly place?: Place }
  | { readonly kind: "faulted"; readonly message: string }
  /** `form` is the one that was run, so that the panel can tell when the result no longer answers what it shows. */
  | {
      readonly kind: "done";
      readonly result: Result;
      readonly form: Form;
      readonly dataChanged: boolean;
      /** It took no longer than a user would wait after each save. */
      readonly quick?: boolean;
    };

export type PictureFormat = "svg" | "png";

/** The buttons that stand for a command of the same name. */
export type Action = "changeTest" | "save" | "copy" | "export" | "highlightRows" | "showTable" | Finding["kind"];

export type Finding =
  | { readonly kind: "screen"; readonly result: ScreenResult }
  | { readonly kind: "calibrate"; readonly result: CalibrationResult }
  | { readonly kind: "power"; readonly result: PowerResult };

/** Many runs of the analysis, shown above its result. */
export interface Study {
  readonly kind: Finding["kind"];
  readonly state:
    Extract<Status, { kind: "working" }> | { readonly kind: "failed"; readonly message: string } | Finding;
  readonly dataChanged: boolean;
}

export type HostMessage =
  /** Starts afresh, with another test or other files. */
  | { readonly type: "opened"; readonly test: TestDescription; readonly files: readonly string[]; readonly form: Form }
  /** The files were read: `tables` is absent if they could not be. */
  | {
      readonly type: "inspected";
      readonly tables?: readonly TableSummary[];
      readonly prepared?: Inspection["prepared"];
      readonly offers?: readonly string[];
      readonly choices: Pick<Form, "roles" | "alternative" | "align" | "options">;
    }
  | { readonly type: "sideTablesChanged"; readonly tables: Form["tables"] }
  | { readonly type: "status"; readonly status: Status }
  | { readonly type: "study"; readonly study?: Study }
  /** There is no analysis to show, as for a damaged file. */
  | { readonly type: "failed"; readonly message: string }
  /** For VS Code to hand back after a reload of the window. */
  | { readonly type: "remember"; readonly memory: unknown }
  /** Asks for a `picture` of one of the result's diagnostics. */
  | { readonly type: "drawPicture"; readonly chart: number; readonly format: PictureFormat };

export type PanelMessage =
  /** The page has loaded, for the first time or after the panel moved to another window. */
  | { readonly type: "ready" }
  | { readonly type: "edited"; readonly form: Form }
  | { readonly type: "run" }
  | { readonly type: "cancel" }
  | { readonly type: "action"; readonly action: Action }
  /** Also cancels it. */
  | { readonly type: "closeStudy" }
  | { readonly type: "openScreenRow"; readonly row: number }
  | { readonly type: "picture"; readonly content?: string }
  | { readonly type: "revealRow"; readonly row: RowOrigin }
  /** Takes up one of the steps on offer, by its place. */
  | { readonly type: "takeOffer"; readonly offer: number }
  | { readonly type: "pickSideTable"; readonly name: string }
  | { readonly type: "revealPlace"; readonly place: Place };
