const APPEAL = { holidays: 1.2, pension: 0.8, canteen: 0.6, training: 0.2, gym: 0, childcare: -0.2, parking: -0.7 };

export default function perks(random) {
  const names = Object.keys(APPEAL);
  const rows = Array.from({ length: 260 }, (_, row) => {
    const workplace = row < 150 ? "office" : "home";
    const shown = Array.from(random.sample(names.length, 3 + random.integer(3)), (index) => {
      const name = names[index];
      return { name, liking: APPEAL[name] + random.normal() - (workplace === "home" && name === "canteen" ? 1.3 : 0) };
    });
    const order = shown.sort((a, b) => b.liking - a.liking).map(({ name }) => name);
    return { workplace, ranking: order.join(">") };
  });
  return { "perks.csv": rows };
}
