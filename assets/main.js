// The page's entry. Each module wires itself up when it is imported.
import "./charts.js";
import "./comparing.js";
import "./copying.js";
import "./data.js";
import "./editor.js";
import "./gallery.js";
import "./inputs.js";
import "./jobs.js";
import "./language.js";
import "./lessons.js";
import "./poster.js";
import "./projector.js";
import "./saving.js";
import "./sight.js";
import { emit } from "./events.js";
import { readAddress } from "./history.js";
import { applyTheme } from "./page.js";

function start() {
  const rebuilt = new MutationObserver(() => emit("built"));
  for (const part of document.querySelectorAll("#controls, .panel .own")) rebuilt.observe(part, { childList: true });
  applyTheme();
  readAddress();
}

// Dash may draw the layout before this runs, or some time after.
function startOnceDrawn() {
  if (!document.getElementById("controls")) return;
  waiting.disconnect();
  setTimeout(start);
}

const waiting = new MutationObserver(startOnceDrawn);
waiting.observe(document.body, { childList: true, subtree: true });
startOnceDrawn();
