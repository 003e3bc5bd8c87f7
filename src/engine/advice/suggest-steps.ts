// Analyses that first need a step of preparing, such as a paired test of two columns.
import { Refusal } from "../../refusal.js";
import { nameOf } from "../../table/bytes.js";
import type { Table } from "../../table/table.js";
import type { Source } from "../../table/types.js";
import type { Engine, JobControl, StepOffer } from "../jobs.js";
import { withoutLongDefaults } from "./complete-roles.js";
import { suggest, type Suggestion } from "./suggest.js";

export type SuggestionAfterSteps = Suggestion & { readonly offer: StepOffer };

const MOST_OFFERS = 2;

/** The best analysis for each step that the tables call for. `neighbours` are the files that could be joined. */
export async function suggestAfterSteps(
  engine: Engine,
  data: readonly Table[],
  neighbours: readonly Source[],
  control?: JobControl,
): Promise<SuggestionAfterSteps[]> {
  const offers = await engine.submit("offerSteps", { tables: data, neighbours }, control);
  const found = offers.slice(0, MOST_OFFERS).map(async (offer) => {
    const join = neighbours.find((source) => nameOf(source) === offer.steps.join);
    try {
      const { tables, roles } = await engine.submit(
        "prepare",
        { ...offer.steps, join, roles: offer.roles, data },
        control,
      );
      const [best] = await suggest(engine, tables, roles, control);
      return [
        { ...best, roles: withoutLongDefaults(best.roles, tables), reason: `${offer.label}. ${best.reason}`, offer },
      ];
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  return (await Promise.all(found)).flat();
}
