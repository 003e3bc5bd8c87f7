// From values as a program holds them to a table's columns. Every format that stores typed values goes through here.
import { Buffer, isUtf8 } from "node:buffer";
import { Refusal } from "../../refusal.js";
import type { Warn } from "../../warn.js";
import { quoted } from "../../wording.js";
import { nameColumns } from "../column-names.js";
import type { CellRules } from "../column-types.js";
import { missingSpellings, tidy } from "../spelling.js";
import type { Column } from "../table.js";
import { CellColumn } from "./cell-column.js";
import { ListColumn, type NumberCell } from "./list-column.js";
import type { SizeGuard } from "./size-guard.js";
import { type StoredColumn, typeStoredColumns } from "./stored-types.js";

const DEEPEST = 32;

const isNumberCell = (cell: unknown): cell is NumberCell =>
  typeof cell === "number" || typeof cell === "bigint" || cell === null || cell === undefined;

/** What is stored under one name, in the order of the rows: single values, lists of numbers, or further fields. */
export class Field {
  /** Why it is no default variable. */
  identifier?: string;
  /** What to tell a user who takes it as a variable. */
  note?: string;
  cells?: CellColumn;
  lists?: ListColumn;
  children?: Map<string, Field>;
  /** The first row with a single value that is not missing. */
  firstSingle?: number;

  constructor(
    readonly name: string,
    private readonly builder: ColumnBuilder,
    private readonly depth = 0,
    /** The place among the columns that a file's schema gave it, and with it all that it holds. */
    readonly place?: number,
  ) {}

  add(row: number, value: unknown): void {
    if (typeof value === "number") {
      if (!Number.isNaN(value)) this.single(row).addNumber(row, value);
    } else if (typeof value === "bigint") this.single(row).addInteger(row, value);
    else if (typeof value === "string") this.addText(row, value);
    else if (typeof value === "boolean") this.addText(row, String(value));
    else if (typeof value === "object" && value !== null) this.addObject(row, value);
    else if (value !== null && value !== undefined)
      throw new Refusal(`Row ${row + 1} of column ${quoted(this.name)} holds a ${typeof value}, which is no data.`);
  }

  addAll(firstRow: number, values: ArrayLike<unknown>): void {
    if (values instanceof Float64Array || values instanceof Float32Array || values instanceof Int32Array)
      this.single(firstRow).addNumbers(firstRow, values);
    else for (let at = 0; at < values.length; at++) this.add(firstRow + at, values[at]);
  }

  /** Gives each of the record's keys a field with a dotted name. */
  addRecord(row: number, record: object): void {
    if (this.depth > DEEPEST)
      throw new Refusal(`Column ${quoted(this.name)} nests records more than ${DEEPEST} deep. Flatten them.`);
    const children = (this.children ??= new Map<string, Field>());
    for (const key of Object.keys(record)) {
      let child = children.get(key);
      if (!child) children.set(key, (child = this.child(key)));
      child.add(row, (record as Record<string, unknown>)[key]);
    }
  }

  private child(key: string): Field {
    const name = this.depth > 0 ? `${this.name}.${key}` : key;
    return this.builder.enrol(new Field(name, this.builder, this.depth + 1, this.place));
  }

  private addObject(row: number, value: object): void {
    if (value instanceof Date) this.add(row, Number.isNaN(value.getTime()) ? null : value.toISOString());
    else if (value instanceof Buffer) this.add(row, isUtf8(value) ? String(value) : "(binary)");
    else if (!Array.isArray(value) && !ArrayBuffer.isView(value)) this.addRecord(row, value);
    else if (Array.isArray(value) && !value.every(isNumberCell))
      this.addText(
        row,
        JSON.stringify(value, (_, item: unknown) => (typeof item === "bigint" ? String(item) : item)),
      );
    else if ((value as ArrayLike<NumberCell>).length > 0) {
      this.lists ??= new ListColumn(this.builder.guard, this.builder.expectedRows);
      this.lists.add(row, value as ArrayLike<NumberCell>);
    }
  }

  private addText(row: number, cell: string): void {
    const isMissing = this.firstSingle === undefined && this.builder.missingCells.has(tidy(cell));
    this.single(isMissing ? undefined : row).addText(row, cell);
  }

  private single(filledRow: number | undefined): CellColumn {
    this.firstSingle ??= filledRow;
    return (this.cells ??= new CellColumn(this.builder.guard, this.builder.expectedRows));
  }
}

interface Part {
  readonly name: string;
  readonly field: Field;
  readonly finish: (name: string) => Column | StoredColumn;
}

export class ColumnBuilder {
  readonly missingCells: ReadonlySet<string>;
  private readonly fields: Field[] = [];
  private readonly root = new Field("", this);

  constructor(
    readonly guard: SizeGuard,
    private readonly rules: CellRules,
    /** The number of rows, if it is known beforehand. */
    readonly expectedRows = 0,
  ) {
    this.missingCells = missingSpellings(rules.missing);
  }

  /** The next field of a file's schema. */
  field(name: string): Field {
    return this.enrol(new Field(name, this, 1, this.fields.length));
  }

  /** Where there is no schema, columns come in the order in which they first appear. */
  enrol(field: Field): Field {
    this.guard.checkShape(this.expectedRows, this.fields.push(field));
    return field;
  }

  addRecord(row: number, record: object): void {
    this.guard.checkShape(row + 1);
    this.root.addRecord(row, record);
  }

  finish(rows: number, warn: Warn): Column[] {
    const fields = this.fields.toSorted((a, b) => (a.place ?? 0) - (b.place ?? 0));
    const parts = fields.flatMap((field) => this.partsOf(field, rows));
    this.guard.checkShape(rows, parts.length);
    const names = nameColumns(
      parts.map(({ name }) => name),
      warn,
    );
    const finished = parts.map(({ finish }, index) => finish(names[index].name));
    const untyped = finished.filter((column): column is StoredColumn => !("type" in column));
    const typed = typeStoredColumns(untyped, rows, this.rules).columns;
    let next = 0;
    return finished.map((own, index) => {
      const column = "type" in own ? own : typed[next++];
      const { identifier, note, lists, name: list } = parts[index].field;
      const notes = note && [...(column.notes ?? []), `In column ${quoted(column.name)}, ${note}`];
      return {
        ...column,
        ...names[index],
        ...(lists?.parts.length && { list }),
        ...(identifier && { identifier }),
        ...(notes && { notes }),
      };
    });
  }

  private partsOf(field: Field, rows: number): Part[] {
    const { name, lists, firstSingle } = field;
    const missing = missingNumbersOf(this.rules);
    const partOf = (name: string, cells?: CellColumn): Part => ({
      name,
      field,
      finish: (final) => (cells ?? new CellColumn(this.guard, 0)).finish(final, rows, missing),
    });
    if (!lists) return field.children?.size && firstSingle === undefined ? [] : [partOf(name, field.cells)];
    if (firstSingle !== undefined) lists.addStranger(firstSingle);
    if (lists.parts.length === 0) return [{ name, field, finish: (final) => lists.faulty(final, rows)! }];
    return lists.parts.map((cells, at) => partOf(`${name}_${at + 1}`, cells));
  }
}

/** The user's marks of a missing cell that are numbers, also as 32 bits would store them. */
export function missingNumbersOf({ missing = [] }: CellRules): number[] {
  const numbers = missing.filter((cell) => cell.trim() !== "" && Number.isFinite(Number(cell))).map(Number);
  return numbers.flatMap((number) => (Number.isInteger(number) ? [number] : [number, Math.fround(number)]));
}
