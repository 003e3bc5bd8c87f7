// A warning or a refusal, with the changes to the request that would end it.
/** The value of an option. */
export type Value = boolean | number | string | readonly (boolean | number | string)[];

/** A change to a request. What it does not name stays as it is. */
export interface Change {
  /** Another test, by its id. */
  readonly test?: string;
  readonly options?: Readonly<Record<string, Value>>;
  /** `null` takes a role away. */
  readonly roles?: Readonly<Record<string, string | readonly string[] | null>>;
  readonly align?: boolean;
  /** `missing` adds to the request's own list. */
  readonly reading?: Readonly<Record<string, Value>>;
  /** `exclude` adds to the request's own list. */
  readonly steps?: { readonly exclude?: readonly string[]; readonly transform?: string; readonly transpose?: boolean };
}

/** One way out, as data. */
export interface Remedy {
  /** What its button says. Without one, the panel makes it from the labels of the options and the title of the test. */
  readonly label?: string;
  readonly change: Change;
}

/** A warning or a refusal that has remedies. */
export interface Remedied {
  /** All of it, with the remedies worded as flags. */
  readonly message: string;
  /** What is left to say beside the buttons. */
  readonly cause: string;
  readonly remedies: readonly Remedy[];
}

/** A warning or a refusal, with remedies or without. */
export type Message = string | Remedied;

export const textOf = (message: Message): string => (typeof message === "string" ? message : message.message);

/** A message as a `Refusal` or a cell's fault keeps it: always the text, and beside it any remedies. */
export interface Kept {
  readonly message: string;
  readonly remedied?: Remedied;
}

export const kept = (message: Message): Kept =>
  typeof message === "string" ? { message } : { message: message.message, remedied: message };

export const messageOf = ({ message, remedied }: Kept): Message => remedied ?? message;
