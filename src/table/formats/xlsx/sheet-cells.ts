// The filled cells of one sheet, as they are stored.
import { isBlank } from "../../cell-kind.js";
import { CellPacker, CELLS_PER_BLOCK, type PackedCells } from "../../packed-cells.js";
import { missingSpellings } from "../../spelling.js";
import { NumberList } from "../../stored/number-list.js";
import type { SizeGuard } from "../../stored/size-guard.js";
import { expectSound } from "../format.js";
import { valueOfSerial } from "./number-formats.js";
import type { Sheet, Workbook } from "./workbook.js";
import { attribute, isOn, RichText, scanXml, type XmlHandler } from "./xml.js";

/** Rows count from 1 and columns from 0. */
export interface Merge {
  readonly column: number;
  readonly first: number;
  readonly last: number;
}

// One past ZZZ.
const COLUMN_SPAN = 18_278;
const LAST_ROW = 2 ** 31;

export function lettersOf(column: number): string {
  return (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0, code; (code = reference.charCodeAt(at)) >= 65; at++) column = column * 26 + (code & 31);
  return column - 1;
}

const rowOf = (reference: string) => Number(/\d+$/.exec(reference)?.[0]);

/** Where a cell is and whether it is a stored number, as one number. */
export const unpackAddress = (address: number) => ({
  line: Math.floor(address / 2 / COLUMN_SPAN),
  column: Math.floor(address / 2) % COLUMN_SPAN,
  isNumber: address % 2 === 1,
});

/** How many cells or rows deserve a warning for one reason, and the first of them. */
class Tally {
  count = 0;
  first = "";

  add(place: string): void {
    if (this.count++ === 0) this.first = place;
  }
}

export class SheetCells {
  /** Of each cell, in the order of `text`. */
  readonly addresses = new NumberList();
  text: PackedCells = new Uint8Array(0);
  readonly usedColumns = new Set<number>();
  /** Cells that were merged down a column. */
  readonly merges: Merge[] = [];
  readonly hiddenRows = new Set<number>();
  readonly uncomputed = new Tally();
  readonly zeroFormulas = new Tally();
  formulas = 0;
  readonly durationColumns = new Set<number>();

  private readonly packer = new CellPacker();
  private readonly rich = new RichText();
  private line = 0;
  private column = -1;
  private attributes = "";
  private hasFormula = false;
  private isInData = false;

  constructor(
    private readonly workbook: Workbook,
    private readonly guard: SizeGuard,
    private readonly enoughCells = Infinity,
  ) {}

  async read({ path }: Sheet): Promise<this> {
    if (path)
      await scanXml(this.workbook.archive.unpack(path), {
        ...this.handler(),
        hasEnough: () => this.addresses.length >= this.enoughCells,
      });
    this.text = this.packer.finish();
    return this;
  }

  private handler(): XmlHandler {
    return {
      open: (tag, attributes) => this.open(tag, attributes),
      text: (text) => this.isInData && this.rich.text(text),
      close: (tag) => {
        this.rich.close(tag);
        if (tag === "c" && this.isInData) this.finishCell(this.rich.take());
        else if (tag === "sheetData") this.isInData = false;
      },
    };
  }

  private open(tag: string, attributes: string): void {
    this.rich.open(tag);
    if (tag === "c") {
      const reference = attribute(attributes, "r");
      this.column = reference ? columnOf(reference) : this.column + 1;
      this.attributes = attributes;
      this.hasFormula = false;
    } else if (tag === "f") this.hasFormula = true;
    else if (tag === "row" && this.isInData) {
      const line = Number(attribute(attributes, "r") ?? this.line + 1);
      expectSound(Number.isInteger(line) && line >= Math.max(1, this.line) && line < LAST_ROW);
      [this.line, this.column] = [line, -1];
      if (isOn(attribute(attributes, "hidden"))) this.hiddenRows.add(line);
    } else if (tag === "sheetData") this.isInData = true;
    else if (tag === "mergeCell") {
      const [from, to = from] = attribute(attributes, "ref")!.split(":");
      const merge = { column: columnOf(from), first: rowOf(from), last: rowOf(to) };
      if (merge.last > merge.first && merge.column === columnOf(to)) this.merges.push(merge);
    }
  }

  private finishCell(stored: string): void {
    const { line, column } = this;
    expectSound(column >= 0 && column < COLUMN_SPAN);
    const type = attribute(this.attributes, "t") ?? "n";
    if (this.hasFormula) {
      this.formulas++;
      if (stored === "0") this.zeroFormulas.add(`${lettersOf(column)}${line}`);
      if (stored === "" && type !== "str") this.uncomputed.add(`${lettersOf(column)}${line}`);
    }
    const value = stored === "" ? "" : this.valueOf(stored, type);
    const cell = String(value);
    if (isBlank(cell)) return;
    this.guard.addCell(cell);
    this.packer.add(cell);
    this.usedColumns.add(column);
    this.addresses.set(this.addresses.length, 2 * (line * COLUMN_SPAN + column) + Number(typeof value === "number"));
    if (this.addresses.length % CELLS_PER_BLOCK === 0) this.packer.flush();
  }

  private valueOf(stored: string, type: string): string | number {
    const { sharedString, numberKinds, dateSystem } = this.workbook;
    if (type === "s") return sharedString(Number(stored));
    if (type === "b") return String(isOn(stored));
    if (type === "e") return missingSpellings().has(stored) ? stored : "#N/A";
    const number = type === "n" ? Number(stored) : NaN;
    // Some programs store more digits than a number holds, which an identifier needs.
    if (!Number.isFinite(number) || (!Number.isSafeInteger(number) && /^-?\d+$/.test(stored))) return stored;
    const kind = numberKinds[Number(attribute(this.attributes, "s") ?? 0)] ?? "number";
    if (kind === "duration") this.durationColumns.add(this.column);
    return valueOfSerial(number, kind, dateSystem);
  }
}
