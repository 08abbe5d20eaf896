// Tells a browser that is too old. It is in the oldest syntax, since the page's other scripts may not even parse there.
if (!(window.structuredClone && window.HTMLDialogElement)) document.getElementById("too-old").hidden = false;
