// Bringing data: uploads, pasted text and the period. The other side is fracepi/dashboard/views/data/, track/starting.py and shell/crowd.py.
import { expose, noUpdate, setProps, triggeredBy } from "./dash.js";
import { addActions } from "./events.js";
import { goTo } from "./history.js";
import { _, say } from "./messages.js";
import { post } from "./server.js";
import { whenMounted } from "./views.js";

const UPLOAD_MS = 600000;

const FOR_FIT = { chooser: "data-file", view: "fit", store: "data-source", status: "upload-status" };
const FOR_TRACK = { chooser: "track-file", view: "track", store: "track-source", status: "track-upload-status" };
const FOR_CONTACTS = { chooser: "contacts-file", store: "contacts-upload", status: "contacts-status" };

async function upload(body, name, form) {
  const status = document.getElementById(form.status);
  const [size, limit] = [body.size / 1e6, document.getElementById(form.chooser).dataset.limit / 1e6];
  try {
    if (size > limit) throw new Error(_("It has {size} MB; the limit is {limit} MB.", { size: Math.round(size), limit }));
    status.textContent = _("Uploading {name}…", { name });
    const { token } = await post("upload", body, { timeout: UPLOAD_MS });
    setProps(form.store, { data: { token, name } });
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
addActions({
  paste: () => upload(new Blob([document.getElementById("data-paste").value]), _("pasted text"), FOR_FIT),
  pick: ({ select, value }) => setProps(select, { value }),
});
for (const form of [FOR_FIT, FOR_TRACK, FOR_CONTACTS]) {
  document.getElementById(form.chooser).addEventListener("change", async ({ target: chooser }) => {
    const [file] = chooser.files;
    if (!file) return;
    if (form.view) {
      goTo({ view: form.view, part: "data" });
      await new Promise((resolve) => whenMounted(form.view, resolve));
    }
    await upload(file, file.name, form);
    chooser.value = "";
  });
}
