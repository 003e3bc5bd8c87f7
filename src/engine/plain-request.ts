// A request that names its files by path: what a command line says, and what a saved analysis keeps.
import type { OptionValue } from "../contract/option-spec.js";
import type { Roles, Where } from "../input/types.js";
import { Refusal } from "../refusal.js";
import type { Steps } from "../table/prepare/steps.js";
import type { ReadOptions, Source } from "../table/types.js";
import type { RunRequest } from "./requests.js";

export interface PlainRequest extends Steps {
  readonly test: string;
  /** One file, or one for each group. */
  readonly files: readonly string[];
  /** A git revision. The one file as it was then is the first group, and as it is now the second. */
  readonly against?: string;
  /** Side tables: name to file. */
  readonly tables?: Readonly<Record<string, string>>;
  readonly roles?: Roles;
  readonly align?: boolean;
  readonly where?: Where;
  readonly options?: Readonly<Record<string, OptionValue>>;
  readonly reading?: ReadOptions;
  readonly seed?: number;
  readonly alpha?: number;
}

/** The data files, in the order of the groups. */
export function dataSources({ files, against }: Pick<PlainRequest, "files" | "against">): Source[] {
  if (against === undefined) return files.map((path) => ({ path }));
  if (files.length !== 1 || files[0] === "-")
    throw new Refusal("--against compares one file with an earlier version of itself. Give one file, by its path.");
  return [{ path: files[0], revision: against }, { path: files[0] }];
}

/** The same request with each path of a table changed. */
export function withPaths<Request extends PlainRequest>(request: Request, change: (path: string) => string): Request {
  const tables = request.tables && Object.entries(request.tables).map(([name, path]) => [name, change(path)] as const);
  const join = request.join !== undefined && { join: change(request.join) };
  return { ...request, files: request.files.map(change), ...join, tables: tables && Object.fromEntries(tables) };
}

/** The same request, as the engine takes it. */
export function runRequestOf({ files, against, join, tables = {}, ...settings }: PlainRequest): RunRequest {
  return {
    ...settings,
    data: dataSources({ files, against }),
    ...(join !== undefined && { join: { path: join } }),
    tables: Object.fromEntries(Object.entries(tables).map(([name, path]) => [name, { path }])),
  };
}
