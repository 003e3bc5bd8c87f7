import pairwisePreference from "./pairwise-preference/index.js";
import rankingPreference from "./ranking-preference/index.js";

export const preferenceTests = [pairwisePreference, rankingPreference];
