// Counts of species, for the tests on distances.

/** A Poisson count whose mean is itself scattered, since plants and animals come in clumps. */
function clumpedCount(random, usual, scatter) {
  let count = -1;
  for (let left = usual * Math.exp(scatter * random.normal() - scatter ** 2 / 2); left > 0; count++)
    left += Math.log(1 - random.uniform());
  return Math.max(0, count);
}

const countsOf = (random, usual, scatter) =>
  Object.fromEntries(Object.entries(usual).map(([species, mean]) => [species, clumpedCount(random, mean, scatter)]));

function meadows(random) {
  const managed = {
    fescue: 12,
    clover: 9,
    plantain: 6,
    buttercup: 4,
    yarrow: 2,
    daisy: 3,
    eyebright: 0.8,
    orchid: 0.5,
    cocksfoot: 2,
    oatgrass: 0.7,
    nettle: 0.3,
    bramble: 0.2,
  };
  const abandoned = {
    ...managed,
    clover: 3,
    daisy: 0.5,
    eyebright: 0.2,
    cocksfoot: 7,
    oatgrass: 6,
    nettle: 3,
    bramble: 1,
  };
  return Object.entries({ grazed: managed, mown: managed, abandoned }).flatMap(([management, usual]) =>
    Array.from({ length: 15 }, () => ({ management, ...countsOf(random, usual, 0.7) })),
  );
}

function ponds(random) {
  const usual = {
    mayfly: 14,
    midge: 20,
    snail: 9,
    boatman: 7,
    beetle: 5,
    damselfly: 4,
    shrimp: 6,
    leech: 2,
    caddis: 3,
    newt: 1,
  };
  return Object.entries({ old: 0.4, new: 1.1 }).flatMap(([age, scatter]) =>
    Array.from({ length: 20 }, () => ({ age, ...countsOf(random, usual, scatter) })),
  );
}

function shore(random) {
  const zones = {
    lichen: 4,
    periwinkle: 3.3,
    barnacle: 2.7,
    limpet: 2.2,
    mussel: 1.6,
    dogwhelk: 1.2,
    anemone: 0.7,
    kelp: 0,
  };
  return Array.from({ length: 40 }, () => {
    const height = 4 * random.uniform();
    const usual = Object.entries(zones).map(([species, zone]) => [species, 20 * Math.exp(-((height - zone) ** 2))]);
    return { height_m: height, ...countsOf(random, Object.fromEntries(usual), 0.6) };
  });
}

export default function communities(random) {
  return { "meadows.csv": meadows(random), "ponds.csv": ponds(random), "shore.csv": shore(random) };
}
