// Which networks of each group teach the patterns, and which are tested.
import { type Context, type Networks, quoted, Refusal, remedied } from "nullbench/plugin";
import type { Settings } from "./about.js";
import type { Network } from "./edges.js";
import type { Projection } from "./learn.js";

/** Each group's networks that teach the patterns, and those that are tested. */
export interface Shares {
  readonly teaching: readonly (readonly Network[])[];
  readonly testing: readonly (readonly Network[])[];
}

export function requireSplittable({ groups }: Networks): void {
  const lone = groups.find(({ networks }) => networks.length < 2);
  if (!lone) return;
  throw new Refusal(
    remedied(`projection=split needs two or more networks in each group, and ${quoted(lone.name)} has one.`, {
      options: { projection: "impute" },
    }),
  );
}

/** All do both, unless they are split: then the first half of each group teaches. */
export function shareNetworks(groups: readonly (readonly Network[])[], projection: Projection): Shares {
  if (projection !== "split") return { teaching: groups, testing: groups };
  return {
    teaching: groups.map((networks) => networks.slice(0, networks.length >> 1)),
    testing: groups.map((networks) => networks.slice(networks.length >> 1)),
  };
}

export function shareAsObserved(
  groups: readonly Network[][],
  { projection, shuffle }: Settings,
  { random }: Context,
): Shares {
  if (projection !== "split" || !shuffle) return shareNetworks(groups, projection);
  const streams = random.fork("split");
  // eslint-disable-next-line no-restricted-syntax -- this picks the networks to learn from, within their own group
  const shuffled = groups.map((networks, group) => streams.fork(group).shuffle([...networks]));
  return shareNetworks(shuffled, projection);
}
