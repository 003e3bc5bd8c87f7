// The cells of a table. Only those in view exist as elements.
import { elementScroll, observeElementOffset, observeElementRect, Virtualizer } from "@tanstack/virtual-core";
import { type GridShape, TILE, type Tile } from "../../src/panel/grid-messages.js";
import { formatCount } from "../../src/wording.js";
import { builderFor, fill } from "../elements.js";

const h = builderFor(document);

// The style sheet has the same height.
const ROW_HEIGHT = 22;
const [LETTER_WIDTH, PADDING, NARROWEST, WIDEST] = [7.5, 20, 96, 280];
// A browser has no element taller than about 33 million pixels.
const PAGE_ROWS = 1_000_000;
const KEPT_TILES = 200;

const startOf = (index: number, size: number) => index - (index % size);

export class TableView {
  readonly element: HTMLElement;
  /** Leads to the other pages of a very long table. */
  readonly pager = h("span");
  private readonly head = h("div", { class: "head", role: "row" });
  private readonly body = h("div", { class: "body" });
  private readonly rows: Virtualizer<HTMLElement, Element>;
  private readonly columns: Virtualizer<HTMLElement, Element>;
  private readonly gutter: number;
  /** A tile that has been asked for is in here at once, as `undefined`. */
  private readonly tiles = new Map<string, Tile | undefined>();
  private marks: ReadonlyMap<number, string> = new Map();
  private firstRow = 0;
  private current?: number;
  private unmount: (() => void)[] = [];

  constructor(
    private readonly shape: GridShape,
    private readonly want: (row: number, column: number) => void,
  ) {
    const counts = { "aria-rowcount": String(shape.rows + 1), "aria-colcount": String(shape.columns.length + 1) };
    this.element = h("div", { class: "grid", role: "table", tabindex: "0", ...counts }, this.head, this.body);
    this.gutter = PADDING + LETTER_WIDTH * (String(shape.rows).length + 1);
    const shared = {
      getScrollElement: () => this.element,
      observeElementRect,
      observeElementOffset,
      scrollToFn: elementScroll,
      onChange: () => this.draw(),
    };
    const widthOf = (place: number) => {
      const { name, type } = shape.columns[place];
      const letters = Math.max(name.length, type === "number" ? 0 : 16);
      return Math.min(WIDEST, Math.max(NARROWEST, PADDING + LETTER_WIDTH * letters));
    };
    this.rows = new Virtualizer<HTMLElement, Element>({
      ...shared,
      count: Math.min(shape.rows, PAGE_ROWS),
      estimateSize: () => ROW_HEIGHT,
      overscan: 10,
    });
    this.columns = new Virtualizer<HTMLElement, Element>({
      ...shared,
      count: shape.columns.length,
      estimateSize: widthOf,
      horizontal: true,
      paddingStart: this.gutter,
    });
  }

  /** Call it once the element is in the document. */
  mount(): void {
    this.unmount = [this.rows, this.columns].map((axis) => axis._didMount());
    for (const axis of [this.rows, this.columns]) axis._willUpdate();
    this.turnTo(0);
  }

  dispose(): void {
    for (const unmount of this.unmount) unmount();
  }

  receive(version: number, tile: Tile): void {
    if (version !== this.shape.version) return;
    this.tiles.set(`${tile.row} ${tile.column}`, tile);
    this.draw();
  }

  reveal(row: number): void {
    this.current = row;
    this.turnTo(startOf(row, PAGE_ROWS));
    this.element.scrollTop = (row - this.firstRow) * ROW_HEIGHT - this.element.clientHeight / 2 + ROW_HEIGHT;
  }

  mark(marks: ReadonlyMap<number, string>): void {
    this.marks = marks;
    this.draw();
  }

  private turnTo(firstRow: number): void {
    const { rows } = this.shape;
    this.firstRow = firstRow;
    this.rows.setOptions({ ...this.rows.options, count: Math.min(rows - firstRow, PAGE_ROWS) });
    const step = (text: string, to: number) => {
      const control = h("button", { disabled: to < 0 || to >= rows }, text);
      control.addEventListener("click", () => this.turnTo(to));
      return control;
    };
    const shown = ` ${formatCount(firstRow + 1)} to ${formatCount(Math.min(rows, firstRow + PAGE_ROWS))} `;
    if (rows > PAGE_ROWS)
      fill(this.pager, step("Earlier", firstRow - PAGE_ROWS), shown, step("Later", firstRow + PAGE_ROWS));
    this.draw();
  }

  private tileAt(row: number, column: number): Tile | undefined {
    const [top, left] = [startOf(row, TILE.rows), startOf(column, TILE.columns)];
    const key = `${top} ${left}`;
    if (!this.tiles.has(key)) {
      if (this.tiles.size >= KEPT_TILES) this.tiles.delete(this.tiles.keys().next().value!);
      this.tiles.set(key, undefined);
      this.want(top, left);
    }
    return this.tiles.get(key);
  }

  private draw(): void {
    const columns = this.columns.getVirtualItems();
    const width = `width:${this.columns.getTotalSize()}px`;
    this.head.style.cssText = width;
    this.body.style.cssText = `${width};height:${this.rows.getTotalSize()}px`;
    const gutter = (role: string, text: string) =>
      h("div", { class: "gutter", role, style: `width:${this.gutter}px` }, text);
    const cells = (role: string, textAt: (column: number) => string | null | undefined) =>
      columns.map(({ index, start, size }) => {
        const text = textAt(index);
        const attributes = {
          role,
          "aria-colindex": String(index + 2),
          style: `left:${start}px;width:${size}px`,
          title: text ?? undefined,
        };
        return h(
          "div",
          { ...attributes, class: text === null ? "missing" : this.shape.columns[index].type },
          text ?? (text === null && "missing"),
        );
      });
    fill(this.head, gutter("columnheader", ""), ...cells("columnheader", (column) => this.shape.columns[column].name));

    const rows = this.rows.getVirtualItems().map(({ index, start }) => {
      const row = this.firstRow + index;
      const line = this.tileAt(row, columns[0]?.index ?? 0)?.lines[row % TILE.rows];
      const why = line === undefined ? undefined : this.marks.get(line);
      const state = {
        "aria-rowindex": String(row + 2),
        "aria-current": row === this.current && "true",
        class: why && "marked",
        title: why,
      };
      return h(
        "div",
        { role: "row", style: `top:${start}px`, ...state },
        gutter("rowheader", String(line ?? "")),
        ...cells("cell", (column) => this.tileAt(row, column)?.cells[column % TILE.columns][row % TILE.rows]),
      );
    });
    fill(this.body, ...rows);
  }
}
