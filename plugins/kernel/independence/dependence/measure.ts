import {
  type Block,
  centreColumns,
  type CentredKernel,
  centredProducts,
  type CentredProducts,
  centreKernel,
  clamp,
  type Context,
  type Kernel,
  listedInQuotes,
  type Matrix,
  productTolerance,
  Refusal,
  remedied,
} from "nullbench/plugin";
import { isEuclidean, type Placed } from "nullbench/unstable";

/** A block, its rows as the test sees them, and its kernel. */
export interface KernelBlock extends Block, Placed {
  readonly kernel: Kernel;
}

/** Two blocks' doubly centred kernel matrices, A and B, and what comes of multiplying them entry by entry. */
export interface Dependence extends CentredProducts {
  readonly a: CentredKernel;
  readonly b: CentredKernel;
  /** Σ A∘B / √(Σ A∘A · Σ B∘B), from 0 to 1 for Euclidean distances. */
  readonly cosine: number;
  /** Two values of Σ A∘B closer than this may be a tie. */
  readonly tolerance: number;
}

/** The rows to put into a kernel that is then centred. The linear one would cancel far from 0, and ignores a shift. */
export function pointsToCentre({ points, kernel }: Pick<KernelBlock, "points" | "kernel">): Matrix {
  return kernel.name === "linear" ? centreColumns(points) : points;
}

/** Under the Euclidean distance, only rounding makes Σ A∘B negative. Under others it can be so, and is then not cut off. */
export const leastProduct = (blocks: readonly KernelBlock[]): number => (blocks.every(isEuclidean) ? 0 : -Infinity);

// Fewer than five digits of a typical entry would be right.
const LEAST_CONTRAST = 1e5;

export function measureDependence(blocks: readonly KernelBlock[], { threads }: Pick<Context, "threads">): Dependence {
  const [a, b] = blocks.map((block) => centreKernel(block.kernel, pointsToCentre(block), threads));
  const products = centredProducts(a, b, threads);
  const lengths = [products.aa, products.bb].map(Math.sqrt);
  const flat = [a, b].findIndex(
    ({ rounding, diagonal }, side) => lengths[side] / diagonal.length <= LEAST_CONTRAST * rounding,
  );
  if (flat >= 0) {
    throw new Refusal(
      remedied(
        `With these options the rows of ${listedInQuotes(blocks[flat].columns)} differ by little more than rounding.`,
        {
          words: "set standardize=true, and leave any bandwidth at median",
          offers: [{ options: { standardize: true } }],
        },
      ),
    );
  }
  const cosine = clamp(products.ab / lengths[0] / lengths[1], Math.max(-1, leastProduct(blocks)), 1);
  return { ...products, a, b, cosine, tolerance: productTolerance(a, b, products) };
}
