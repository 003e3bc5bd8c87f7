import { Refusal } from "../refusal.js";
import { listedInQuotes } from "../wording.js";
import { blocks, type BlocksDeclaration } from "./blocks.js";
import { countInWords } from "./grouping.js";
import { guessRelatedColumns } from "./guess.js";
import type { Blocks, Input, RoleSpec } from "./types.js";

/** Single numeric columns over the same rows, each as a block of its own. */
export function columns(declared: BlocksDeclaration & Pick<RoleSpec, "atATime">): Input<Blocks> {
  const general = blocks(declared);
  const { atATime } = declared;
  const [asBlocks, asColumns, ...given] = general.spec.roles;
  const count = countInWords(atATime ? { min: atATime, max: atATime } : declared, "numeric columns");
  const roles = [
    {
      ...asColumns,
      shorthand: false,
      ...(atATime && { atATime }),
      help: "Default: every numeric column that is no row identifier. Code ordered categories as numbers.",
    },
    { ...asBlocks, shorthand: true, help: "In place of the variables: one column in each block." },
    ...given,
  ];
  return {
    spec: { ...general.spec, roles, summary: `${count[0].toUpperCase()}${count.slice(1)} over the same rows.` },
    build(request) {
      const built = general.build(request);
      const names = built.roles.blocks!;
      const wide = built.data.blocks.findIndex(({ data }) => data.columns > 1);
      if (wide < 0)
        return { ...built, roles: { columns: names.flat(), ...(built.roles.given && { given: built.roles.given }) } };
      throw new Refusal(
        names[wide].length > 1
          ? `This test takes single columns, but one block holds ${listedInQuotes(names[wide])}. Name them all with --columns, or pick a test of blocks.`
          : `Column ${listedInQuotes(names[wide])} is text, and this test needs an order. Code its categories as numbers.`,
      );
    },
    guess(tables) {
      const found = tables.length === 1 ? guessRelatedColumns(tables[0], declared.min) : [];
      return found.length < declared.min ? {} : { columns: found.slice(0, declared.max) };
    },
  };
}
