import andersonDarling from "./anderson-darling.js";
import anova from "./anova/index.js";
import contingency from "./contingency/index.js";
import correlation from "./correlation/index.js";
import kolmogorovSmirnov from "./kolmogorov-smirnov/index.js";
import kruskalWallis from "./kruskal-wallis.js";
import shapiroWilk from "./shapiro-wilk/index.js";
import tTest from "./t-test.js";
import wilcoxon from "./wilcoxon/index.js";

export const classicalTests = [
  tTest,
  anova,
  wilcoxon,
  kruskalWallis,
  kolmogorovSmirnov,
  andersonDarling,
  contingency,
  correlation,
  shapiroWilk,
];
