export default function pressures(random) {
  const rows = Array.from({ length: 24 }, (_, index) => {
    const [age, usual] = [35 + random.integer(40), 142 + 14 * random.normal()];
    return {
      patient: `P${String(index + 1).padStart(2, "0")}`,
      age,
      before: Math.round(usual + 3 * random.normal()),
      after: Math.round(usual - 4 + 3 * random.normal()),
    };
  });
  return { "pressures.csv": rows };
}
