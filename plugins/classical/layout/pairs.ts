/** The places of all pairs of groups, in the order (1,2), (1,3), …, (2,3), …. Two groups have no pairs to tell apart. */
export function pairsAmong(groups: number): [number, number][] {
  const pairs: [number, number][] = [];
  for (let a = 0; groups > 2 && a < groups; a++) for (let b = a + 1; b < groups; b++) pairs.push([a, b]);
  return pairs;
}
