// Bringing data: uploads, pasted text and the period. The other side is fracepi/dashboard/views/data/.
import { expose, noUpdate, setProps, triggeredBy } from "./dash.js";
import { addActions } from "./events.js";
import { goTo } from "./history.js";
import { _, say } from "./messages.js";
import { post } from "./server.js";

const UPLOAD_MS = 600000;

const chooser = document.getElementById("data-file");

async function upload(body, name) {
  const status = document.getElementById("upload-status");
  const [size, limit] = [body.size / 1e6, chooser.dataset.limit / 1e6];
  try {
    if (size > limit) throw new Error(_("It has {size} MB; the limit is {limit} MB.", { size: Math.round(size), limit }));
    status.textContent = _("Uploading {name}…", { name });
    const { token } = await post("upload", body, { timeout: UPLOAD_MS });
    setProps("data-source", { data: { token, name } });
  } catch (error) {
    say(_("{name} was not uploaded. {cause}", { name, cause: error.message }));
  }
  status.textContent = "";
}

/** Choosing a period sets the dates, and typing a date leaves the period. */
function periodChanged(period, first, last) {
  const same = noUpdate();
  if (triggeredBy("data-span", "value")) return [same, ...(period?.split(" ") ?? [same, same])];
  return [period === `${first} ${last}` ? same : null, same, same];
}

expose({ periodChanged });
addActions({ paste: () => upload(new Blob([document.getElementById("data-paste").value]), _("pasted text")) });
chooser.addEventListener("change", async () => {
  const [file] = chooser.files;
  if (!file) return;
  goTo({ view: "fit", part: "data" });
  await upload(file, file.name);
  chooser.value = "";
});
