// The clipboard: the link, a sentence, and a chart as a picture.
import { addActions } from "./events.js";
import { writeAddress } from "./history.js";
import { _, openDialog, say } from "./messages.js";
import { fileName, fileOf, save } from "./saving.js";

/** Browsers keep their clipboard from pages on plain http, but still obey the older command. */
async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const box = Object.assign(document.createElement("textarea"), { value: text, readOnly: true, className: "text-to-copy" });
    box.setAttribute("aria-label", _("The text to copy"));
    openDialog(_("This browser does not let the page copy. Copy it from here:"), box);
    box.select();
    box.setSelectionRange(0, text.length); // iOS ignores select()
    const copied = document.execCommand("copy");
    if (copied) document.getElementById("dialog").close();
    return copied;
  }
}

/** Safari wants the clipboard asked during the click, so it is given the picture's promise. */
async function copyImage(frame) {
  const drawing = fileOf(frame, "png");
  try {
    await navigator.clipboard.write([new window.ClipboardItem({ "image/png": drawing })]);
    return true;
  } catch {
    save(await drawing, fileName(frame, "png"));
    say(_("This browser does not let the page copy a picture, so the chart was saved as a file."));
    return false;
  }
}

async function tick(button, copying) {
  if (!(await copying)) return;
  button.classList.add("done");
  setTimeout(() => button.classList.remove("done"), 1500);
}

addActions({
  copy(data, button) {
    writeAddress();
    tick(button, copyText(location.href));
  },
  copySentence({ source }, button) {
    const { innerText: sentence, dataset } = document.querySelector(`#${source} h1`);
    tick(button, copyText(dataset.context ? `${sentence} (${dataset.context})` : sentence));
  },
  copyChart: ({ view }, button) => tick(button, copyImage(document.querySelector(`#${view} .part.shown .chart`))),
});
