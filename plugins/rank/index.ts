import checkerboard from "./checkerboard/index.js";
import copulaKernel from "./copula-kernel/index.js";
import neighbourRank from "./neighbour-rank/index.js";
import projectionIndependence from "./projection-independence/index.js";

export const rankTests = [copulaKernel, checkerboard, neighbourRank, projectionIndependence];
