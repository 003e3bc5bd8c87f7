// Every message between the extension host and the panel.
import type { RowOrigin } from "../input/types.js";
import type { Change } from "../message.js";
import type { StudyOrder } from "../output/finding.js";
import type { Place } from "../refusal.js";
import type { Amendment, Form } from "./form.js";
import type { PanelState } from "./state.js";

export type PictureFormat = "svg" | "png";

/** The buttons that stand for a command of the same name. */
export type Action = "changeTest" | "save" | "copy" | "export" | "highlightRows" | "showTable" | StudyOrder["kind"];

/** What only the page can do. It sends a `reply`, which has no content if it failed. */
export type Errand =
  /** A picture of one of the result's diagnostics. */
  | { readonly type: "drawPicture"; readonly chart: number; readonly format: PictureFormat }
  /** VS Code's own clipboard takes only plain text. */
  | { readonly type: "copyRichText"; readonly html: string; readonly text: string };

export type HostMessage =
  /** The parts of the state that differ from those last sent. JSON has no `undefined`, so those that went are named. */
  | { readonly type: "state"; readonly changed: Partial<PanelState>; readonly gone: readonly (keyof PanelState)[] }
  /** There is no analysis to show, as for a damaged file. */
  | { readonly type: "failed"; readonly message: string }
  /** For VS Code to hand back after a reload of the window. */
  | { readonly type: "remember"; readonly memory: unknown }
  | Errand;

export type PanelMessage =
  /** The page has loaded, for the first time or after the panel moved to another window. */
  | { readonly type: "ready" }
  | { readonly type: "edited"; readonly edition: number; readonly form: Form }
  /** Changes the form, and runs. */
  | { readonly type: "amend"; readonly change: Amendment }
  /** Applies a message's remedy, and runs. */
  | { readonly type: "remedy"; readonly change: Change }
  | { readonly type: "run" }
  /** Makes the result on show again, be it a run or a study, from the form and the data as they are now. */
  | { readonly type: "repeat" }
  | { readonly type: "cancel" }
  | { readonly type: "action"; readonly action: Action }
  | { readonly type: "exportChart"; readonly chart: number }
  | { readonly type: "goBack"; readonly answer: string }
  | { readonly type: "openScreenRow"; readonly row: number }
  | { readonly type: "reply"; readonly content?: string }
  | { readonly type: "revealRow"; readonly row: RowOrigin }
  /** Takes up one of the steps on offer, by its place. */
  | { readonly type: "takeOffer"; readonly offer: number }
  | { readonly type: "pickSideTable"; readonly name: string }
  | { readonly type: "reopen"; readonly file: string; readonly encoding: string }
  | { readonly type: "revealPlace"; readonly place: Place };

export type Post = (message: PanelMessage) => void;
