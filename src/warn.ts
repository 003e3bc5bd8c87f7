import { type Message, type Remedied, textOf } from "./message.js";

/** Adds a sentence to the result's warnings. `warnWithRemedy` gives the second argument. */
export type Warn = (message: string, remedied?: Remedied) => void;

/** What a step needs in order to warn. A run's `Context` is one. */
export interface Warner {
  readonly warn: Warn;
}

/** Warnings as a result carries them. */
export interface Warned {
  readonly warnings: readonly string[];
  /** Those of the warnings that a change of the request can end. Absent if there are none. */
  readonly remedied?: readonly Remedied[];
}

/** Each message once, in order. */
export function warned(messages: readonly Message[]): Warned {
  const byText = new Map(messages.map((one) => [textOf(one), one]));
  const remedied = [...byText.values()].filter((one) => typeof one !== "string");
  return { warnings: [...byText.keys()], ...(remedied.length > 0 && { remedied }) };
}

export const messagesOf = ({ warnings, remedied = [] }: Warned): Message[] =>
  warnings.map((text) => remedied.find(({ message }) => message === text) ?? text);

/** A `warn`, and all that it has been told. */
export function collectWarnings(): { readonly messages: readonly Message[]; readonly warn: Warn } {
  const messages: Message[] = [];
  return { messages, warn: (message, remedied) => void messages.push(remedied ?? message) };
}
