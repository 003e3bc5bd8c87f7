export default function nests(random) {
  // Sixteen colonies on a grid, which the two species hold like the squares of a chessboard.
  const ofSpecies = (species, parity) =>
    Array.from({ length: 110 }, () => {
      const east = random.integer(4);
      const north = 2 * random.integer(2) + ((east + parity) % 2);
      return { species, east_m: 100 * east + 30 * random.normal(), north_m: 100 * north + 30 * random.normal() };
    });
  return { "nests.csv": [...ofSpecies("tern", 0), ...ofSpecies("gull", 1)] };
}
