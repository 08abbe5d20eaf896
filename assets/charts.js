// A click on the map moves the scenario there.
import { on } from "./events.js";
import { edit } from "./sliders.js";

on("picked", ({ chart, point, layout }) => {
  if (chart === "chart-map") for (const axis of ["x", "y"]) edit(layout.meta.paths[axis], Number(point[axis].toPrecision(3)));
});
