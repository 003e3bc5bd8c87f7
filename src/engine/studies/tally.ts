// From many runs' outcomes to a rate, and to what should be said about them.
import { type Message, textOf } from "../../message.js";
import { binomialTail, criticalValue } from "../../numerics/distributions.js";
import { joinMessages } from "../../remedy.js";
import { messagesOf } from "../../warn.js";
import { counted, formatCount, formatNumber } from "../../wording.js";
import type { Answered, RunOutcome } from "./jobs.js";
import type { Interval, Tally } from "./types.js";

const EACH_TAIL = 0.025;

// A warning that fewer of the runs give is about their draws, and not about the data.
const COMMON_SHARE = 0.1;

export const isAnswered = (outcome: RunOutcome): outcome is Answered => !("error" in outcome);

/** One over an e-value is a valid p-value. */
export const pValueOf = ({ pValue, eValue = 0 }: Answered): number => pValue ?? Math.min(1, 1 / eValue);

/** Clopper and Pearson's, which holds at any count. */
export function rateInterval(count: number, runs: number): Interval {
  const highest = (seen: number) =>
    seen === runs ? 1 : criticalValue((rate) => (rate < 1 ? 1 - binomialTail(seen + 1, runs, rate) : 0), EACH_TAIL);
  return [1 - highest(runs - count), highest(count)];
}

/** Nothing, if every run was refused. */
export function tally(outcomes: readonly RunOutcome[]): Tally | undefined {
  const answered = outcomes.filter(isAnswered);
  const [runs, rejections] = [answered.length, answered.filter(({ reject }) => reject).length];
  if (runs === 0) return undefined;
  return { interval: rateInterval(rejections, runs), runs, rejections, refused: outcomes.length - runs };
}

/** Messages that differ only in their numbers count as one. The most frequent comes first. */
export function countMessages(messages: readonly string[]): { message: string; count: number }[] {
  const kinds = new Map<string, { message: string; count: number }>();
  for (const message of messages) {
    const key = message.replace(/\d[\d.,e+-]*/g, "0");
    const kind = kinds.get(key) ?? { message, count: 0 };
    kinds.set(key, kind);
    kind.count++;
  }
  return [...kinds.values()].sort((a, b) => b.count - a.count);
}

/** The most frequent reason for which runs were refused. */
export function usualRefusal(outcomes: readonly RunOutcome[]): string {
  return countMessages(outcomes.flatMap((outcome) => (isAnswered(outcome) ? [] : outcome.error)))[0].message;
}

/** `where` is such as " at 20 rows". */
export function refusalWarnings(test: string, outcomes: readonly RunOutcome[], where = ""): string[] {
  const refused = outcomes.filter((outcome) => !isAnswered(outcome)).length;
  if (refused === 0) return [];
  const share = `${formatCount(refused)} of ${counted(outcomes.length, "run")}${where}`;
  const effect = refused < outcomes.length ? "The rate is that among the others." : "So there is no rate.";
  return [`${test} refused ${share}. ${effect} The usual reason: ${usualRefusal(outcomes)}`];
}

export function commonWarnings(test: string, outcomes: readonly RunOutcome[]): Message[] {
  const messages = outcomes.filter(isAnswered).flatMap(messagesOf);
  return countMessages(messages.map(textOf))
    .filter(({ count }) => count >= COMMON_SHARE * outcomes.length)
    .map(({ message, count }) => {
      const share = `${formatCount(Math.min(count, outcomes.length))} of ${counted(outcomes.length, "run")}`;
      return joinMessages(
        `${test} warned in ${share}:`,
        messages.find((one) => textOf(one) === message)!,
      );
    });
}

/** `4.5%`. */
export const percent = (rate: number): string => `${formatNumber(100 * rate, rate > 0.99 ? 4 : 2)}%`;

export const stateInterval = ([low, high]: Interval): string => `${percent(low)} to ${percent(high)}`;
