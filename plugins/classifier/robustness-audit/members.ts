// The tests that are audited. Each is trained once, and is then plain data with a criterion and a p-value.
import {
  type Context,
  type DeepKernel,
  type Loss,
  type Matrix,
  permutationsOf,
  resamplingPValue,
  stackRows,
  withPowerCriterion,
} from "nullbench/plugin";
import { independentRows } from "nullbench/unstable";
import { type Classifier, fitClassifierToGroups, logitsOf } from "../learning/classifier.js";
import { learnDeepKernel } from "../learning/deep-mmd.js";
import { resampleDeepMmd } from "../learning/deep-mmd-resampling.js";
import { permutedMeanGap } from "../learning/mean-gap.js";
import { classifierCriterion } from "./classifier-criterion.js";
import { featureCriterion, featurePValues, type FeatureTest, trainFeatureTest } from "./feature-test.js";
import {
  CLASSIFIER_MEMBERS,
  FEATURE_MEMBERS,
  isAmong,
  kernelSettings,
  type MemberName,
  type Settings,
} from "./options.js";

export type Member =
  | { readonly name: MemberName; readonly kernel: DeepKernel; readonly history: readonly number[] }
  | { readonly name: MemberName; readonly test: FeatureTest; readonly history: readonly number[] }
  | { readonly name: (typeof CLASSIFIER_MEMBERS)[number]; readonly classifier: Classifier };

/** With the same seed and options, a member is the model that its own test would train. */
export function trainMembers(training: readonly Matrix[], settings: Settings, context: Context): Member[] {
  let classifier: Classifier | undefined;
  return settings.members.map((name): Member => {
    if (isAmong(FEATURE_MEMBERS, name)) return { name, ...trainFeatureTest(name, training, settings, context) };
    if (!isAmong(CLASSIFIER_MEMBERS, name))
      return { name, ...learnDeepKernel(training, kernelSettings(name, settings), context) };
    classifier ??= fitClassifierToGroups(training, settings, context);
    return { name, classifier };
  });
}

/** Hands `work` each member's F, for `x` and any rows of Y. They must not be used after it has returned. */
export function withCriteria<Value>(members: readonly Member[], x: Matrix, work: (criteria: Loss[]) => Value): Value {
  if (members.length === 0) return work([]);
  const [member, ...others] = members;
  const next = (first: Loss) => withCriteria(others, x, (rest) => work([first, ...rest]));
  if ("kernel" in member) return withPowerCriterion(member.kernel, x, next);
  return next(
    "test" in member ? featureCriterion(member.test, x) : classifierCriterion(member.name, member.classifier, x),
  );
}

export interface MemberResult {
  readonly pValue: number;
  /** Where `pValue` rests on a limit for many rows: one that does not. */
  readonly smallSamplePValue?: number;
}

/** Every call uses the same resamples, so that p-values differ only by what was changed. */
export function testMember(
  member: Member,
  x: Matrix,
  y: Matrix,
  settings: Settings,
  { random, threads }: Context,
): MemberResult {
  if ("test" in member) return featurePValues(member.test, x, y);
  const design = independentRows([x.rows, y.rows]);
  if ("kernel" in member) {
    const resampled = resampleDeepMmd(member.kernel, [x, y], settings, {
      design,
      random: random.fork("resamples"),
      threads,
    });
    return { pValue: resamplingPValue(resampled, resampled.tolerance) };
  }
  const logits = logitsOf(member.classifier, stackRows(x, y));
  const scores = member.name === "c2st-l" ? logits : logits.map((logit) => Number(logit > member.classifier.baseLogit));
  const gaps = permutedMeanGap(scores, permutationsOf(design, settings.resamples, random), threads);
  return { pValue: resamplingPValue(gaps, gaps.tolerance) };
}
