// Which designs a test takes, and what a design does to its roles and options. The engine and the form share these rules.
import { DESIGN_ROLES, type DesignRole } from "../design/design.js";
import type { InputSpec, Roles, RoleSpec } from "../input/types.js";
import type { Message } from "../message.js";
import type { OptionScalar, OptionSpec } from "./option-spec.js";

/** The designs that a test takes. Any other is refused. */
export interface DesignSupport {
  readonly takes: readonly DesignRole[];
  /**
   * The values that some options may have under a design, such as `{ calibration: ["permutation"] }`. The first stands
   * in for a default that is not among them, and any other value is refused.
   */
  readonly options?: Readonly<Record<string, readonly OptionScalar[]>>;
  /** A sentence for the refusal of another design, which names the test to use: "Use mmd, which takes it." `waysOut` makes one. */
  readonly instead?: Message;
  /**
   * The test allows for subjects and strata in its own formula, and gives `designUsed`. The host then neither aligns the
   * rows nor warns of what troubles a permutation, and asks the test's `nullData` before it rearranges them.
   */
  readonly byFormula?: boolean;
  /** What it refuses of `--subject`: a subject in several groups (`pairs`), or with several rows in one (`repeats`). */
  readonly refuses?: readonly ("pairs" | "repeats")[];
}

/** For a test that takes its permutations from the design: all three flags. Give `options` if it has other calibrations. */
export const everyDesign = (options?: DesignSupport["options"]): DesignSupport => ({
  takes: DESIGN_ROLES,
  ...(options && { options }),
});

/** For a test whose null law needs independent rows. `instead` is a sentence that names the test to use. */
export const noDesign = (instead: Message): DesignSupport => ({ takes: [], instead });

const SPECS: Readonly<Record<DesignRole, Pick<RoleSpec, "label" | "help" | "takes" | "as">>> = {
  subject: {
    label: "Subject",
    help: "Rows with the same label come from one subject, such as a patient, a donor or a litter. A subject seen in several groups is paired.",
    takes: "column",
    as: "labels",
  },
  strata: {
    label: "Strata",
    help: "Rows or subjects are compared only within the same labels, such as a batch, a centre or a block.",
    takes: "columns",
    as: "labels",
  },
  series: {
    label: "Series",
    help: "The rows follow one another in the order of this column, such as a date, and neighbours may be alike.",
    takes: "column",
    as: "numbers",
  },
};

interface Declared {
  readonly designs?: DesignSupport;
  readonly input: InputSpec;
}

/** The input with a role for each design that the test takes. */
export function withDesignRoles(input: InputSpec, designs?: DesignSupport): InputSpec {
  const added = designRolesOf(input).filter((name) => designs?.takes.includes(name));
  return {
    ...input,
    roles: [...input.roles, ...added.map((name) => ({ name, ...SPECS[name], required: false, design: true }))],
  };
}

/** A plugin may have a role of its own that is called `subject`, say. That then makes no design. */
const designRolesOf = ({ roles }: InputSpec) =>
  DESIGN_ROLES.filter((role) => !roles.some(({ name, design }) => name === role && !design));

/** The roles of a design that the user gave, whether or not the test takes them. */
export const designRolesIn = (input: InputSpec, roles: Roles): DesignRole[] =>
  designRolesOf(input).filter((role) => String(roles[role] ?? "") !== "");

/** Whether the test takes `--align`: it permutes within strata, and has variables to take means off. */
export function takesAlign({ designs, input }: Declared): boolean {
  const has = (role: string) => input.roles.some(({ name }) => name === role);
  return designs?.takes.includes("strata") === true && !designs.byFormula && has("columns") && !has("ranking");
}

/** The test's options, with the defaults that hold under the design that these roles give. */
export function optionsUnder(
  { options, designs, input }: Declared & { readonly options: Readonly<Record<string, OptionSpec>> },
  roles: Roles,
): Readonly<Record<string, OptionSpec>> {
  if (designRolesIn(input, roles).length === 0) return options;
  const underDesign = (spec: OptionSpec, allowed?: readonly OptionScalar[]) =>
    !allowed || allowed.includes(spec.default as OptionScalar) ? spec : { ...spec, default: allowed[0] };
  return Object.fromEntries(
    Object.entries(options).map(([name, spec]) => [name, underDesign(spec, designs?.options?.[name])]),
  );
}
