import edgeCount from "./edge-count/index.js";
import mates from "./mates/index.js";
import rise from "./rise/index.js";

export const graphTests = [edgeCount, rise, mates];
