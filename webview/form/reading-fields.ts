import { READING_LABELS } from "../../src/panel/words.js";
import type { ReadOptions, TableSummary } from "../../src/table/types.js";
import { counted } from "../../src/wording.js";
import { fill } from "../elements.js";
import { field, fold, h } from "./field.js";
import type { FormAccess } from "./form-access.js";
import { describeReading, previewView } from "./preview.js";
import { dropdown, textField } from "./toolkit.js";

interface Override {
  /** Value to label. Without it, the value is typed. */
  readonly choices?: Readonly<Record<string, string>>;
  readonly placeholder?: string;
}

const OVERRIDES: Readonly<Record<keyof ReadOptions, Override>> = {
  delimiter: {
    choices: { comma: "Comma", semicolon: "Semicolon", tab: "Tab", pipe: "Pipe", space: "Spaces" },
  },
  decimal: { choices: { ".": "Point (1.5)", ",": "Comma (1,5)" } },
  header: { choices: { true: "Column names", false: "Data" } },
  dateFormat: {
    choices: { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" },
  },
  encoding: { placeholder: "Detect" },
  sheet: { placeholder: "A workbook's first table" },
  skip: { placeholder: "Detect" },
  missing: { placeholder: "Such as -999, ?" },
  censored: { placeholder: "limit, half, zero or a number" },
};

export interface ReadingFields {
  readonly element: HTMLElement;
  /** Without tables the files could not be read, and the part unfolds, as the way out is likely in it. */
  show(tables: readonly TableSummary[] | undefined): void;
}

/** How the files were read, with a preview, and the choices that override it. */
export function readingFields(access: FormAccess): ReadingFields {
  const fieldFor = (name: keyof ReadOptions, choices = OVERRIDES[name].choices) => {
    const [label, { placeholder }] = [READING_LABELS[name], OVERRIDES[name]];
    const value = access.form.reading[name] ?? "";
    const set = (text: string) => access.change({ reading: { ...access.form.reading, [name]: text } });
    const listed = Object.entries({ "": "Detect", ...choices }).map(([value, label]) => ({ value, label }));
    const control = choices
      ? dropdown(label, listed, value, set)
      : textField(label, value, set, { placeholder, reportOn: "commit" });
    return field({ key: `reading:${name}`, label }, control);
  };
  // Until the file has been read its sheets are not known, and a name can be typed.
  const sheetPlace = h("div", { class: "contents" }, fieldFor("sheet"));
  const fields = (Object.keys(OVERRIDES) as (keyof ReadOptions)[]).map((name) =>
    name === "sheet" ? sheetPlace : fieldFor(name),
  );
  const note = h("span", { class: "note" });
  const previews = h("div");
  const element = fold("Reading", note, h("div", { class: "fields compact" }, ...fields), previews);
  return {
    element,
    show(tables) {
      fill(
        previews,
        ...(tables ?? []).map((table) => previewView({ ...table, warnings: table.warnings.map(access.words) })),
      );
      const sheets = tables?.[0].sheets;
      // A saved analysis may name its sheet by number.
      const names = [...(sheets ?? []), ...(access.form.reading.sheet ? [access.form.reading.sheet] : [])];
      if (tables) fill(sheetPlace, sheets && fieldFor("sheet", Object.fromEntries(names.map((name) => [name, name]))));
      const readings = new Set(tables?.map(({ reading }) => describeReading(reading)));
      const warnings = tables?.flatMap((table) => table.warnings).length;
      const summary = readings.size > 1 ? "differs between the files" : ([...readings][0] ?? "failed");
      note.textContent = warnings ? `${counted(warnings, "warning")}; ${summary}` : summary;
      if (!tables) element.open = true;
    },
  };
}
