import type { CentredKernel } from "../numerics/pairs/centred-kernel.js";
import { type PermutedProducts, productsInOrders } from "../numerics/pairs/permuted-products.js";
import type { Threads } from "../numerics/threads.js";
import { arranger } from "./arrangements.js";
import type { Draws } from "./draws.js";

/** The sum of products of two centred kernels' entries, as observed and with the second block moved by each draw. */
export function productsOf(a: CentredKernel, b: CentredKernel, draws: Draws, threads: Threads): PermutedProducts {
  const arrange = arranger(draws);
  return productsInOrders(a, b, { draws: draws.count + 1, orderOf: (draw) => arrange(draw).partners()[0] }, threads);
}
