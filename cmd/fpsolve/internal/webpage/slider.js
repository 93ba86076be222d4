"use strict";
// Draws the frames that film.go describes.

const byId = (id) => document.getElementById(id);
const film = JSON.parse(byId("film").textContent);
const [view, slider, button, scale] = ["view", "time", "play", "scale"].map(byId);
const box = { left: 75, right: 885, top: 12, bottom: 330 };
const last = film.frames.length - 1;
const [first, ...tops] = film.frames.map((frame) => frame.top);
const later = Math.max(...tops);
// Initial data that tower over the rest, as a point mass does, do not set the scale.
const highest = (later > 0 && first > 4 * later ? later : Math.max(first, later)) || 1;
const peak = Math.max(...film.frames.flatMap((frame) => frame.curves.map((curve) => Math.max(0, ...curve.f))));

function add(parent, name, attributes, text) {
  const element = document.createElementNS(view.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text ?? "";
  return parent.appendChild(element);
}

function label(value) {
  const rounded = Number(value.toPrecision(12));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-3 || size >= 1e5) ? rounded.toExponential() : String(rounded)).replaceAll("-", "−");
}

function evenTicks(low, high, count) {
  const rough = (high - low) / count;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((m) => m * unit >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: count + 1 }, (_, i) => (first + i) * step).filter((v) => v <= high + 1e-9 * step);
}

// The axis of f: its ticks, and the share of the height at which a value lies.
function verticalAxis(frame) {
  if (scale.value !== "log") {
    const top = (scale.value === "fitted" && frame.top) || highest;
    return { ticks: evenTicks(0, top, 6), share: (f) => f / top };
  }
  const high = Math.ceil(Math.log10(Math.max(highest, Math.min(peak, 1e4 * highest))));
  const low = Math.floor(Math.log10(highest)) - 4;
  return {
    ticks: Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i)),
    share: (f) => (Math.log10(f) - low) / (high - low),
  };
}

const across = (share) => box.left + share * (box.right - box.left);
const up = (share) => box.bottom - Math.min(Math.max(share, -1), 50) * (box.bottom - box.top);

function drawAxes(axis, cutOff) {
  for (const x of evenTicks(film.left, film.right, 10)) {
    const at = across((x - film.left) / (film.right - film.left));
    add(view, "path", { d: `M${at},${box.top}V${box.bottom}`, stroke: "#e8e8e8" });
    add(view, "text", { x: at, y: box.bottom + 19, "text-anchor": "middle" }, label(x));
  }
  for (const f of axis.ticks) {
    const at = up(axis.share(f));
    add(view, "path", { d: `M${box.left},${at}H${box.right}`, stroke: "#e8e8e8" });
    add(view, "text", { x: box.left - 7, y: at + 5, "text-anchor": "end" }, label(f));
  }
  add(view, "path", { d: `M${box.left},${box.top}V${box.bottom}H${box.right}`, stroke: "#000", fill: "none" });
  add(view, "text", { x: across(0.5), y: box.bottom + 41, "text-anchor": "middle" }, film.label);
  add(view, "text", { transform: `translate(14,${up(0.5)}) rotate(-90)`, "text-anchor": "middle" },
    film.quantity + (cutOff ? " (peak cut off)" : ""));
  const clip = add(view, "clipPath", { id: "inside" });
  add(clip, "rect", { x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top + 1 });
}

function drawCurve(curve, track, axis) {
  if (!curve.x) return;
  const xs = curve.x.map((x) => across(x / film.steps).toFixed(1));
  let d = "M" + xs.map((x, i) => `${x},${up(axis.share(curve.f[i] ?? 0)).toFixed(1)}`).join("L");
  if (track.filled) d += `V${up(-1)}H${xs[0]}Z`;
  const paint = track.filled ? { fill: track.colour, "fill-opacity": 0.3, "stroke-width": 0.6 } : { fill: "none", "stroke-width": 2 };
  add(view, "path", { class: "curve", d, stroke: track.colour, "stroke-linejoin": "round", "clip-path": "url(#inside)", ...paint });
}

function drawPointMass(point) {
  const x = across(point.x / film.steps);
  const side = x > across(0.7) ? -1 : 1;
  add(view, "path", { class: "point", d: `M${x},${box.bottom}V${box.top + 9}h-4l4,-9l4,9h-4`, stroke: "#000", "stroke-width": 1.5 });
  add(view, "text", { x: x + 22 * side, y: box.top + 14, "text-anchor": side > 0 ? "start" : "end" }, `point mass ${point.mass}`);
}

function draw() {
  const frame = film.frames[slider.valueAsNumber];
  const axis = verticalAxis(frame);
  view.replaceChildren();
  drawAxes(axis, frame.curves.some((curve) => curve.f.some((f) => axis.share(f) > 1)));
  for (const filled of [true, false]) {
    film.tracks.forEach((track, i) => track.filled === filled && drawCurve(frame.curves[i], track, axis));
  }
  const points = frame.curves.flatMap((curve) => curve.points ?? []);
  points.forEach(drawPointMass);
  const words = `t = ${frame.time}` + points.map((point) => `, condensate ${point.mass}`).join("");
  byId("now").value = words;
  slider.setAttribute("aria-valuetext", words);
}

let timer = null;

function pause() {
  clearInterval(timer);
  timer = null;
  button.textContent = "Play";
}

function play() {
  if (slider.valueAsNumber === last) slider.value = 0;
  draw();
  button.textContent = "Pause";
  timer = setInterval(() => {
    slider.stepUp();
    draw();
    if (slider.valueAsNumber === last) pause();
  }, Math.min(6000 / last, 700));
}

for (const track of film.tracks) {
  const entry = byId("legend").appendChild(document.createElement("span"));
  const sample = Object.assign(document.createElement("span"), { className: "sample" });
  Object.assign(sample.style, { background: track.colour, height: track.filled ? "0.8em" : "2px", opacity: track.filled ? 0.4 : 1 });
  entry.append(sample, track.label);
}
slider.max = last;
slider.addEventListener("input", () => {
  pause();
  draw();
});
scale.addEventListener("change", draw);
button.addEventListener("click", () => (timer === null ? play() : pause()));
draw();
