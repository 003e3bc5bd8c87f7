// When two pieces of typed text count as the same, and which ones mean "no value".

const PLAIN = /^[!-~]+(?: [!-~]+)*$/;
// Joiners stay: they are part of the spelling of emoji and of Persian words.
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;

/** Text as a reader sees it: trimmed, in one Unicode form, with each run of any white space as one space. */
export function tidy(text: string): string {
  return PLAIN.test(text) ? text : text.replace(INVISIBLE, "").replace(/\s+/g, " ").trim().normalize("NFC");
}

/** A key under which names that differ only by case, padding or Unicode form fall together. */
export function looseKey(text: string): string {
  return tidy(text).normalize("NFKC").toLowerCase();
}

// Case matters, since "Na" is sodium and "Nan" a name. "None" and "-" are left to the user: they can be real labels.
const USUAL_MISSING: ReadonlySet<string> = new Set([
  "",
  ..."NA na N/A n/a N/a <NA> NaN nan NAN -nan -NaN NaT null NULL Null \\N".split(" "),
  ..."#N/A #NA #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #GETTING_DATA".split(" "),
  ..."#NV #WERT! #BEZUG! #ZAHL! #VALEUR! #NOMBRE! #NOM? #N/D #¡DIV/0! #¡VALOR! #¡REF! #VALORE! #N/B #Н/Д".split(" "),
  ..."Err:502 Err:503 Err:504 Err:511 Err:522".split(" "),
]);

/** The tidied spellings of a missing cell: the usual ones, and the user's. */
export function missingSpellings(more: readonly string[] = []): ReadonlySet<string> {
  return more.length === 0 ? USUAL_MISSING : new Set([...USUAL_MISSING, ...more.map(tidy)]);
}

// SAS and Stata write . and .a, the World Bank .., and Eurostat a colon with perhaps a flag.
const MISSING_NUMBER = /^(?:\.{1,3}|…|\.[a-zA-Z_]|:(?: ?[a-z]{1,3}| @[A-Z])?)$/;

/** Whether a tidied cell is a mark that means "no value" among numbers and dates. Among labels it may be one. */
export const marksMissingNumber = (cell: string): boolean => MISSING_NUMBER.test(cell);

/** The names, with `_2`, `_3`... after each repeat. No new name takes the place of one that is already there. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const lastSuffix = new Map<string, number>();
  return names.map((name) => {
    let suffix = lastSuffix.get(name);
    if (suffix === undefined) {
      lastSuffix.set(name, 1);
      return name;
    }
    while (taken.has(`${name}_${++suffix}`));
    lastSuffix.set(name, suffix);
    taken.add(`${name}_${suffix}`);
    return `${name}_${suffix}`;
  });
}
