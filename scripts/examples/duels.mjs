const CLASSES = ["archer", "bard", "cleric", "knight", "mage", "rogue"];
const BEATS_AFTER_PATCH = { archer: "knight", knight: "mage", mage: "archer" };

export default function duels(random) {
  const duel = (patch) => {
    const [one, other] = Array.from(random.sample(CLASSES.length, 2), (index) => CLASSES[index]);
    const edge = Number(BEATS_AFTER_PATCH[one] === other) - Number(BEATS_AFTER_PATCH[other] === one);
    const won = random.uniform() < 0.5 + (patch === "after" ? 0.35 * edge : 0);
    return { patch, winner: won ? one : other, loser: won ? other : one };
  };
  return { "duels.csv": Array.from({ length: 1400 }, (_, row) => duel(row < 800 ? "before" : "after")) };
}
