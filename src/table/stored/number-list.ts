import { createBuffer } from "../../numerics/matrix.js";

/** A growing list of numbers that stays off the heap. With the right `expected` length, it is never copied. */
export class NumberList {
  length = 0;
  private values: Float64Array;

  constructor(expected = 0) {
    this.values = new Float64Array(createBuffer(expected * 8));
  }

  /** NaN where nothing was set. */
  at(index: number): number {
    return index < this.length ? this.values[index] : NaN;
  }

  /** `index` is at or past the end. What lies between becomes NaN. */
  set(index: number, value: number): void {
    if (index !== this.length || index === this.values.length) this.extend(index, 1);
    this.values[index] = value;
    this.length = index + 1;
  }

  setAll(index: number, values: ArrayLike<number>): void {
    this.extend(index, values.length);
    this.values.set(values, index);
    this.length = index + values.length;
  }

  finish(length: number): Float64Array {
    if (this.values.length !== length) this.moveTo(new Float64Array(createBuffer(length * 8)));
    return this.values.fill(NaN, this.length);
  }

  private extend(index: number, count: number): void {
    if (index + count > this.values.length) this.moveTo(new Float64Array(Math.max(index + count, 2 * this.length)));
    this.values.fill(NaN, this.length, index);
  }

  private moveTo(values: Float64Array): void {
    values.set(this.values.subarray(0, this.length));
    this.values = values;
  }
}
