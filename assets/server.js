// Requests to the routes under /_page.
import { _ } from "./messages.js";

const TIMEOUT_MS = 30000;

/** An error in the server's own words. It is `refused` unless the server seems to be away. */
export async function refusal(response) {
  const answer = await response.json().catch(() => null);
  const message = answer?.error ?? _("The server answered with status {status}.", { status: response.status });
  return Object.assign(new Error(message), { refused: answer !== null || response.status < 500 });
}

export async function post(path, body, { timeout = TIMEOUT_MS, controller = new AbortController() } = {}) {
  let isLate = false;
  const timer = setTimeout(() => {
    isLate = true;
    controller.abort();
  }, timeout);
  try {
    const response = await fetch(`_page/${path}`, { method: "POST", body, signal: controller.signal });
    if (!response.ok) throw await refusal(response);
    return await response.json();
  } catch (error) {
    throw isLate ? new Error(_("The server did not answer in time.")) : error;
  } finally {
    clearTimeout(timer);
  }
}
