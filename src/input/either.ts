import { Refusal } from "../refusal.js";
import { listed } from "../wording.js";
import { flagOf } from "./role-flags.js";
import { isGiven } from "./roles.js";
import type { Input, InputRequest, InputSpec, RoleSpec } from "./types.js";

/** One input or the other, picked by the roles and the files given. The test tells them apart by `kind`. */
export function either<A, B>(first: Input<A>, second: Input<B>): Input<A | B> {
  const options = [alternative(first, second.spec), alternative(second, first.spec)] as const;
  const shared = first.spec.roles.flatMap((role): RoleSpec[] => {
    const twin = second.spec.roles.find(({ name }) => name === role.name);
    if (!twin) return [];
    if (Boolean(role.shorthand) === Boolean(twin.shorthand)) return [role];
    // A shorthand clashes with what it stands for, so the form must offer the role with the other alternative only.
    const side = role.shorthand ? 1 : 0;
    return [{ ...[role, twin][side], alternative: options[side].own[0].alternative }];
  });
  const choice = options.map(({ ways }) => ways).join("; or ");
  return {
    spec: {
      summary: `${first.spec.summary.replace(/\.$/, "")}; or ${second.spec.summary.replace(/^./, (letter) => letter.toLowerCase())}`,
      roles: [...options[0].own, ...options[1].own, ...shared],
      tables: [...first.spec.tables, ...second.spec.tables]
        .filter(({ name }, index, all) => all.findIndex((table) => table.name === name) === index)
        .map((table) => ({
          ...table,
          required: [first, second].every(({ spec }) =>
            spec.tables.some(({ name, required }) => required && name === table.name),
          ),
        })),
      filePerGroup: first.spec.filePerGroup || second.spec.filePerGroup,
    },
    build(request) {
      const [wantsFirst, wantsSecond] = options.map((option) => option.isAskedFor(request));
      if (wantsFirst && wantsSecond)
        throw new Refusal(`This test takes one kind of input, not both. Give either ${choice}.`);
      if (!wantsFirst && !wantsSecond) throw new Refusal(`This test takes two kinds of input. Give either ${choice}.`);
      return wantsFirst ? first.build(request) : second.build(request);
    },
    guess(tables) {
      const guesses = [first.guess(tables), second.guess(tables)];
      return guesses.find((roles, index) => options[index].isAskedFor({ tables, roles })) ?? guesses[0];
    },
  };
}

function takes(spec: InputSpec, role: string): boolean {
  return spec.roles.some(({ name }) => name === role);
}

function alternative({ spec }: Input<unknown>, other: InputSpec) {
  const exclusive = spec.roles.filter(({ name }) => !takes(other, name));
  if (exclusive.length === 0) throw new Error("Each alternative of inputs.either needs a role that the other lacks.");
  const own = exclusive.map((role): RoleSpec => ({ ...role, required: false, alternative: exclusive[0].label }));
  const byFiles = spec.filePerGroup && !other.filePerGroup;
  return {
    own,
    ways: listed([flagOf(own[0].name), ...(byFiles ? ["one file for each group"] : [])], "or"),
    isAskedFor: ({ tables, roles }: Pick<InputRequest, "tables" | "roles">) =>
      own.some(({ name }) => isGiven(roles[name])) || (byFiles && tables.length > 1),
  };
}
