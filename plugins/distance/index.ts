import changePoint from "./change-point/index.js";
import dispersion from "./dispersion/index.js";
import mantel from "./mantel/index.js";
import permanova from "./permanova/index.js";

export const distanceTests = [permanova, dispersion, mantel, changePoint];
