// What must happen before anything is painted. The document holds it inline. It is in the oldest syntax, so that it can
// tell a browser that is too old, where the page's other scripts may not even parse.
(function () {
  var root = document.documentElement;
  if (!(window.structuredClone && window.HTMLDialogElement)) {
    document.getElementById("too-old").hidden = false;
    root.className += " linked failed";
    return;
  }

  // The server never saw what follows the #, so the poster that came with the document may be of another scenario.
  var request = new XMLHttpRequest();
  request.onload = function () {
    if (request.status !== 200 || !root.classList.contains("loading")) return;
    if (!document.getElementById("dialog")) return void setTimeout(request.onload, 20); // the old one is still arriving
    document.getElementById("poster").innerHTML = request.responseText;
    root.classList.remove("linked");
  };
  if (location.hash.length > 1) {
    root.classList.add("linked");
    request.open("POST", "_page/poster");
    request.send(location.hash.slice(1));
  }

  var theme = localStorage.getItem("fracepi-theme");
  root.classList.toggle("dark", theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);

  var chosen = localStorage.getItem("fracepi-language");
  var query = new URLSearchParams(location.search);
  if (chosen && !query.has("lang") && chosen !== root.dataset.language) {
    query.set("lang", chosen);
    history.replaceState(history.state, "", "?" + query + location.hash);
    root.classList.add("linked");
    location.reload();
  }
})();
