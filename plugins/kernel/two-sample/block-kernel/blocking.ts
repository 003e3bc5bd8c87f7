import { type Context, counted, formatCount, Refusal, remedied } from "nullbench/plugin";

export interface BlockingOptions {
  readonly blocking: "mean" | "separate" | "min" | "max";
  readonly blocks: number | "auto";
}

/** How one group is cut: into pieces of `size` rows, of which the last `longer` have one more. */
export interface Cut {
  readonly size: number;
  readonly longer: number;
}

export interface Layout {
  readonly blocks: number;
  /** For X and for Y. */
  readonly cuts: readonly Cut[];
}

const wholeRoot = (count: number) => Math.floor(Math.sqrt(count));

function wantedBlocks([m, n]: readonly number[], { blocking, blocks }: BlockingOptions): number {
  switch (blocking) {
    case "mean":
      return blocks === "auto" ? wholeRoot((m + n) / 2) : blocks;
    case "separate":
      return Math.min(Math.floor(m / wholeRoot(m)), Math.floor(n / wholeRoot(n)));
    case "min":
      return wholeRoot(Math.min(m, n));
    case "max":
      return wholeRoot(Math.max(m, n));
  }
}

/** The number of blocks, b: as wanted, unless a block would then lack 2 rows of a group. */
export function blockCount(sizes: readonly number[], settings: BlockingOptions): number {
  return Math.min(wantedBlocks(sizes, settings), Math.floor(Math.min(...sizes) / 2));
}

export function layOutBlocks(
  sizes: readonly number[],
  settings: BlockingOptions,
  { warn }: Pick<Context, "warn">,
): Layout {
  const { blocking } = settings;
  if (blocking !== "mean" && settings.blocks !== "auto") {
    throw new Refusal(
      remedied(
        `blocking=${blocking} chooses its own number of blocks.`,
        { words: "leave blocks at auto", offers: [{ options: { blocks: "auto" } }] },
        { options: { blocking: "mean" } },
      ),
    );
  }
  const [wanted, blocks] = [wantedBlocks(sizes, settings), blockCount(sizes, settings)];
  if (blocks < wanted) {
    warn(
      `The number of blocks was lowered from ${formatCount(wanted)} to ${formatCount(blocks)}, since each needs 2 rows ` +
        `of the smaller group, which has ${counted(Math.min(...sizes), "row")}.`,
    );
  }
  const cuts = sizes.map((rows) => ({
    size: blocking === "separate" ? wholeRoot(rows) : Math.floor(rows / blocks),
    longer: blocking === "mean" ? rows % blocks : 0,
  }));
  return { blocks, cuts };
}

/** Where a block's rows start within X (side 0) or Y (side 1). For the block after the last, where they all end. */
export function startOf({ blocks, cuts }: Layout, side: number, block: number): number {
  const { size, longer } = cuts[side];
  return block * size + Math.max(0, block - (blocks - longer));
}
