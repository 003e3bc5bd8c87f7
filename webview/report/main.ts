// Runs in the reader's browser: draws the report's charts again, to fit the window and with tooltips.
import type { Result } from "../../src/contract/result.js";
import { keepChartsFitted } from "../charts/draw.js";

keepChartsFitted(document.body, JSON.parse(document.getElementById("result")?.textContent ?? "") as Result);
