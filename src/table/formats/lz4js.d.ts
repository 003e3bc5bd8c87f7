declare module "lz4js" {
  /** Returns where in `target` the block ends. */
  export function decompressBlock(
    source: Uint8Array,
    target: Uint8Array,
    start: number,
    size: number,
    at: number,
  ): number;
}

declare module "lz4js/xxh32.js" {
  export function hash(seed: number, source: Uint8Array, start: number, size: number): number;
}
