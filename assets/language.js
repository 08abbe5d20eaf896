// The switch between languages. The address says which one the page speaks, and early.js remembers the choice.
import { addActions } from "./events.js";
import { writeAddress } from "./history.js";

addActions({
  language({ code }) {
    writeAddress();
    localStorage.setItem("fracepi-language", code);
    const address = new URL(location.href);
    address.searchParams.set("lang", code);
    history.replaceState(history.state, "", address);
    location.reload();
  },
});
