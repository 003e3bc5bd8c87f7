import { type Kernel, type ListedDistances, type Measure, measureOf } from "../kernels.js";
import type { Machine } from "./machine.js";
import { panelBytes, type Panels, SIDE } from "./panels.js";
import { triangleWindows } from "./windows.js";

// The codes of src/simd/measures.ts and src/simd/profiles.ts.
const MEASURES = {
  "inner-product": 0,
  euclidean: 1,
  "squared-euclidean": 1,
  "city-block": 2,
  "bray-curtis": -1,
  jaccard: -2,
};
const PROFILES = {
  exponential: 0,
  rootExponential: 1,
  inverseRoot: 2,
  root: 3,
  proportional: 4,
  polynomial: 5,
  power: 6,
  square: 7,
};

type Profile = [code: number, scale: number, power?: number, shift?: number];

// An infinite scale would turn a zero distance into NaN.
const inverseBandwidth = (kernel: Kernel, unit: number) =>
  "bandwidth" in kernel ? Math.min(unit / kernel.bandwidth, 1e150) : 0;

/** From inner products, or from squared distances. */
function profileOf(kernel: Kernel, unit: number): Profile {
  const inverse = inverseBandwidth(kernel, unit);
  switch (kernel.name) {
    case "gaussian":
      return [PROFILES.exponential, inverse ** 2 / 2];
    case "laplace":
    case "laplace-l1":
      return [PROFILES.rootExponential, inverse];
    case "imq":
      return [PROFILES.inverseRoot, inverse ** 2];
    case "linear":
      return [PROFILES.proportional, 1];
    case "polynomial":
      return [PROFILES.polynomial, 1, kernel.degree];
    case "distance":
      if (kernel.exponent === 2) return [PROFILES.proportional, unit ** 2];
      if (kernel.exponent === 1 && kernel.offset === 0) return [PROFILES.root, unit];
      return [PROFILES.power, unit ** kernel.exponent, kernel.exponent / 2, kernel.offset / unit / unit];
  }
}

/** The steps from a tile's measure to the kernel's values. The Euclidean distance comes squared, and the others as they are. */
function profilesOf(kernel: Kernel, unit: number): Profile[] {
  const measure = measureOf(kernel);
  if (measure === "euclidean" || measure === "inner-product") return [profileOf(kernel, unit)];
  if (typeof measure === "number") throw new RangeError("A kernel cannot be a function of a Minkowski distance.");
  if (kernel.name === "laplace" || kernel.name === "laplace-l1")
    return [[PROFILES.exponential, inverseBandwidth(kernel, unit)]];
  if (kernel.name === "distance" && kernel.exponent === 1 && kernel.offset === 0)
    return [[PROFILES.proportional, unit]];
  return [[PROFILES.square, 1], profileOf(kernel, unit)];
}

/** A window of SIDE x SIDE entries on the matrix of all pairs (a row of `left`, a row of `right`). */
export class Tile {
  /** Which panels it shows. */
  rowPanel = -1;
  columnPanel = -1;
  /** How many rows and columns of it are in use. */
  rows = 0;
  columns = 0;

  private readonly leftPanel: Uint8Array;
  private readonly rightPanel: Uint8Array;
  private readonly measuredBytes: Uint8Array;
  private readonly measured: number;
  private readonly evaluated: number;
  private heldMeasure?: Measure;

  constructor(
    protected readonly machine: Machine,
    private readonly left: Panels,
    private readonly right = left,
  ) {
    this.leftPanel = machine.uncleared(panelBytes(left.variables, left.precision));
    this.rightPanel = machine.uncleared(this.leftPanel.length);
    this.measuredBytes = machine.uncleared((SIDE * SIDE * left.precision) / 8);
    this.measured = this.measuredBytes.byteOffset;
    this.evaluated = machine.uncleared((SIDE * SIDE * left.precision) / 8).byteOffset;
  }

  get firstRow(): number {
    return this.rowPanel * SIDE;
  }

  get firstColumn(): number {
    return this.columnPanel * SIDE;
  }

  /** 1 on the diagonal of a symmetric matrix, where only the pairs j < i count; else 0. */
  get lowerOnly(): number {
    return Number(this.left === this.right && this.rowPanel === this.columnPanel);
  }

  moveTo(rowPanel: number, columnPanel: number): this {
    const size = this.leftPanel.length;
    const panelAt = ({ bytes }: Panels, index: number) => bytes.subarray(index * size, (index + 1) * size);
    if (rowPanel !== this.rowPanel) this.leftPanel.set(panelAt(this.left, rowPanel));
    if (columnPanel !== this.columnPanel) this.rightPanel.set(panelAt(this.right, columnPanel));
    this.rowPanel = rowPanel;
    this.columnPanel = columnPanel;
    this.rows = Math.min(SIDE, this.left.rows - this.firstRow);
    this.columns = Math.min(SIDE, this.right.rows - this.firstColumn);
    this.heldMeasure = undefined;
    return this;
  }

  /** The address of the packed rows' inner products, or their distances before any root is taken. */
  measure(measure: Measure): number {
    if (measure === this.heldMeasure) return this.measured;
    const kept = this.keptTile(measure);
    if (kept?.isMade[0]) this.measuredBytes.set(kept.bytes);
    else if (typeof measure === "object") this.lookUp(measure);
    else {
      const { variables, precision } = this.left;
      const [left, right] = [this.leftPanel.byteOffset, this.rightPanel.byteOffset];
      const loop = this.machine.loops[`measureTile${precision}`];
      loop(
        typeof measure === "number" ? measure : MEASURES[measure],
        left,
        right,
        this.rows,
        this.columns,
        variables,
        this.measured,
      );
      kept?.bytes.set(this.measuredBytes);
      kept?.isMade.fill(1);
    }
    this.heldMeasure = measure;
    return this.measured;
  }

  private keptTile(measure: Measure) {
    const { kept } = this.left;
    if (kept?.measure !== measure || this.left !== this.right || this.columnPanel > this.rowPanel) return undefined;
    const [index, { length }] = [(this.rowPanel * (this.rowPanel + 1)) / 2 + this.columnPanel, this.measuredBytes];
    return {
      bytes: kept.tiles.subarray(index * length, (index + 1) * length),
      isMade: kept.isMade.subarray(index, index + 1),
    };
  }

  /** A panel of one variable starts with its rows' values, which here are their places in the list. */
  private lookUp({ listed: { columns: side, values } }: ListedDistances): void {
    const [down, across] = [this.leftPanel, this.rightPanel].map(({ byteOffset }) =>
      Int32Array.from(this.machine.floatsAt(byteOffset, SIDE)),
    );
    const entries = this.machine.floatsAt(this.measured, SIDE * SIDE).fill(0);
    for (let i = 0; i < this.rows; i++) {
      const start = (down[i] - 1) * side - 1;
      for (let j = 0; j < this.columns; j++) entries[i * SIDE + j] = values[start + across[j]];
    }
  }

  /** The address of the kernel's values, which the caller may change. Kernels in a row share one `measure`. */
  evaluate(kernel: Kernel): number {
    const loop = this.machine.loops[`applyProfile${this.left.precision}`];
    let from = this.measure(measureOf(kernel));
    for (const [code, scale, power = 0, shift = 0] of profilesOf(kernel, this.left.unit)) {
      loop(code, from, this.evaluated, this.rows, this.columns, scale, power, shift);
      from = this.evaluated;
    }
    return this.evaluated;
  }

  /** Overwrites the padding, and with `lowerOnly` all pairs but j < i, in the entries at `address`. */
  fillUnused(address: number, filler = 0): number {
    this.machine.loops[`fillUnused${this.left.precision}`](address, this.rows, this.columns, this.lowerOnly, filler);
    return address;
  }

  /** Visits one item's share of the tiles on and below the diagonal. */
  *triangleShare(item: number): Generator<this> {
    for (const { rowPanel, columnPanel } of triangleWindows(this.left.rows, item))
      yield this.moveTo(rowPanel, columnPanel);
  }
}

export { triangleShares } from "./windows.js";
