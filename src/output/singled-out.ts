import type { Result } from "../contract/result.js";
import type { RowOrigin } from "../input/types.js";

/** The rows that a result lists in a table or marks in a chart, each with the title of where it does so. */
export function singledOutRows({ diagnostics }: Pick<Result, "diagnostics">): (RowOrigin & { readonly why: string })[] {
  return diagnostics.flatMap((chart) => {
    const items =
      chart.kind === "table" ? chart.rows : "points" in chart ? chart.points?.filter(({ marked }) => marked) : [];
    return (items ?? []).flatMap(({ row }) => (row ? [{ ...row, why: chart.title }] : []));
  });
}
