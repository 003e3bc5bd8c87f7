import wasserstein from "./wasserstein/index.js";

export const transportTests = [wasserstein];
