export const SAVED_ENDING = ".nullbench.json";

/** `trial.mmd.nullbench.json` for `trial.csv`; then `trial.mmd.2.nullbench.json`, and so on. */
export function savedName(dataName: string, test: string, count = 1): string {
  return `${stemOf(dataName)}.${test}${count > 1 ? `.${count}` : ""}${SAVED_ENDING}`;
}

/** A data file's name without its ending. */
export function stemOf(dataName: string): string {
  return dataName.replace(/(?<=.)\.\w+(\.gz)?$/i, "");
}
