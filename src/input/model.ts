import { Refusal } from "../refusal.js";
import { quoted } from "../wording.js";
import { guessGiven } from "./guess.js";
import { isGiven } from "./roles.js";
import { samples } from "./samples.js";
import type { TermDeclarations } from "./terms.js";
import type { Input, InputRequest, Model, Roles } from "./types.js";

const TERMS: TermDeclarations = {
  covariate: {
    label: "Covariate",
    help: "In place of groups: a numeric column whose effect is tested.",
    takes: "column",
  },
  given: {
    label: "Given",
    help: "The columns to allow for, such as batch or age. Text is a factor, and a number acts along a straight line.",
    takes: "columns",
  },
};

const ALTERNATIVES: Readonly<Partial<Record<string, string>>> = {
  group: "Groups",
  levels: "Groups",
  covariate: "Covariate",
};

function checkTestedTerm({ tables, roles }: InputRequest): void {
  const hasGroups = isGiven(roles.group) || tables.length > 1;
  if (hasGroups && isGiven(roles.covariate)) {
    throw new Refusal(
      "This test takes either groups or a covariate as the tested term, not both. Name the other one in --given.",
    );
  }
  if (tables.length === 1 && !hasGroups && !isGiven(roles.covariate)) {
    throw new Refusal(
      "This test needs a term to test. Name a column of groups with --group, give one file for each group, " +
        "or name a numeric column with --role covariate=COLUMN.",
    );
  }
}

/** The input of a linear model: variables, a tested term (groups or a numeric covariate), and terms to allow for. */
export function model({ minRows }: { readonly minRows: number }): Input<Model> {
  const grouped = samples({ minRows, minGroups: 2, terms: TERMS });
  const ungrouped = samples({ minRows, minGroups: 1, maxGroups: 1, terms: TERMS });
  const roles = grouped.spec.roles.map((role) => {
    const alternative = ALTERNATIVES[role.name];
    return alternative ? { ...role, alternative } : role;
  });
  return {
    spec: {
      ...grouped.spec,
      summary: "One or more numeric columns, two or more groups or a numeric covariate, and any columns to allow for.",
      roles: roles.toSorted((a, b) => Number(!a.alternative) - Number(!b.alternative)),
    },
    build(request) {
      checkTestedTerm(request);
      const built = (isGiven(request.roles.covariate) ? ungrouped : grouped).build(request);
      const { given } = built.data.terms;
      const covariate = built.data.terms.covariate.at(0);
      if (covariate?.levels)
        throw new Refusal(`Column ${quoted(covariate.name)} holds text, so it is no covariate. Name it with --group.`);
      return { ...built, data: { ...built.data, covariate, given } };
    },
    guess(tables): Roles {
      const guessed = grouped.guess(tables);
      if (tables.length !== 1) return guessed;
      const named = guessGiven(tables[0]).filter((name) => name !== guessed.group);
      const columns = guessed.columns?.filter((name) => !named.includes(name)) ?? [];
      if (named.length === 0 || columns.length === 0) return guessed;
      const covariate = guessed.group ? undefined : named.find((name) => guessed.columns?.includes(name));
      const given = named.filter((name) => name !== covariate);
      return { ...guessed, columns, ...(covariate && { covariate }), ...(given.length > 0 && { given }) };
    },
  };
}
