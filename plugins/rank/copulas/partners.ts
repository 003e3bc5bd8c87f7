/** Each row's partner's entry. It is written over `partners`, which saves a list in every draw. */
export function entriesOfPartners(partners: Int32Array, entries: Int32Array): Int32Array {
  for (let row = 0; row < partners.length; row++) partners[row] = entries[partners[row]];
  return partners;
}
