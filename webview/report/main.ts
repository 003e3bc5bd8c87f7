// Runs in the reader's browser: draws the report's charts again, to fit the window and with tooltips.
import { type Charted, keepChartsFitted } from "../charts/draw.js";

const data = document.querySelectorAll('script[type="application/json"]');
for (const [place, view] of document.querySelectorAll(".analysis").entries())
  keepChartsFitted(view, JSON.parse(data[place].textContent) as Charted);
