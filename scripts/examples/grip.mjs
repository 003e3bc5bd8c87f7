export default function grip(random) {
  const rows = Array.from({ length: 14 }, (_, index) => {
    const [strength, pace] = [32 + 7 * random.normal(), 1.2 + 0.2 * random.normal()];
    return ["before", "after"].map((phase) => ({
      volunteer: `V${String(index + 1).padStart(2, "0")}`,
      phase,
      grip_kg: strength + (phase === "after" ? 1.8 : 0) + random.normal(),
      walk_speed: pace + 0.05 * random.normal(),
    }));
  });
  return { "grip.csv": rows.flat() };
}
