import longitudinalNetwork from "./longitudinal-network/index.js";
import mesoscale from "./mesoscale/index.js";
import pointProcess from "./point-process/index.js";

export const networkTests = [pointProcess, mesoscale, longitudinalNetwork];
