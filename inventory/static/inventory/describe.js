// Draws a description as it is typed, and hides the fields that its form of deck does not use.
"use strict";
(() => {
  const form = document.getElementById("description");
  const figure = document.getElementById("drawing");
  const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 };
  const WIDTH = 340, LEFT = 10, MOST_DRAWN = 40;

  // The width of slab in which the form counts its bars.
  const STRIP = form.elements.height_mm.dataset.unit === "in" ? MILLIMETRES.ft : MILLIMETRES.m;

  const typed = (name) => form.elements[name]?.value.trim() ?? "";
  const count = (name) => Math.min(Math.max(Math.round(parseFloat(typed(name))) || 0, 0), MOST_DRAWN);

  // A unit that ends the text covers all its numbers. Otherwise the field's own unit does.
  function lengths(name) {
    const unit = form.elements[name]?.dataset.unit ?? "m";
    const scale = MILLIMETRES[typed(name).match(/[a-z]+$/)?.[0]] ?? MILLIMETRES[unit];
    return (typed(name).match(/\d*\.?\d+/g) ?? []).map((digits) => digits * scale).filter((size) => size > 0);
  }
  const length = (name) => lengths(name)[0] ?? 0;

  function canvas(view) {
    const svg = figure.querySelector(`[data-view=${view}]`);
    svg.replaceChildren();
    return (tag, attributes, text = "") => {
      const shape = svg.appendChild(document.createElementNS(svg.namespaceURI, tag));
      for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, value);
      shape.textContent = text;
    };
  }
  const box = (draw, x, y, width, height, style = "concrete") => draw("rect", { x, y, width, height, class: style });
  const label = (draw, x, y, text) => draw("text", { x, y, "text-anchor": "middle" }, text);
  const sum = (values) => values.reduce((total, value) => total + value, 0);

  function isContinuous() {
    return lengths("spans_m").length > 1 && (typed("continuous") || (typed("pier_bar") && "yes")) === "yes";
  }

  function drawElevation() {
    const draw = canvas("elevation"), spans = lengths("spans_m").slice(0, 12);
    if (!spans.length) return;
    const scale = WIDTH / sum(spans), depth = Math.min(Math.max(length("height_mm") * scale, 14), 50);
    const top = 25, soffit = top + depth, names = typed("spans_m").match(/\d*\.?\d+/g);
    const supports = [LEFT, ...spans.map((_, span) => LEFT + scale * sum(spans.slice(0, span + 1)))];
    const steel = (from, to, y) => from < to && draw("path", { d: `M${from} ${y}H${to}`, class: "steel" });
    if (isContinuous()) box(draw, LEFT, top, WIDTH, depth);
    spans.forEach((_, span) => {
      const [from, to] = supports.slice(span), stop = scale * length("cutoff_m");
      if (!isContinuous()) box(draw, from + 1, top, to - from - 2, depth);
      if (typed("bar")) steel(from + 2, to - 2, soffit - 3);
      if (stop) steel(from + stop, to - stop, soffit - 6);
      label(draw, (from + to) / 2, top - 8, names[span]);
    });
    supports.forEach((x) => draw("path", { d: `M${x} ${soffit}l-6 11h12z`, class: "points" }));
    if (!isContinuous() || !typed("pier_bar")) return;
    const reach = scale * length("pier_cutoff_m");
    steel(LEFT + 2, LEFT + WIDTH - 2, top + 3);
    supports.slice(1, -1).forEach((x) => steel(x - reach, x + reach, top + 6));
  }

  function drawDeck(hasWebs) {
    const draw = canvas("deck"), height = length("height_mm"), spacing = length("girder_spacing_mm");
    const girders = count("girder_count") || 1, overhang = length("overhang_mm") || spacing / 2;
    const whole = hasWebs ? (girders - 1) * spacing + 2 * overhang : length("deck_width_m");
    if (!height || !whole) return;
    const scale = Math.min(WIDTH / whole, 60 / height), left = LEFT + (WIDTH - scale * whole) / 2;
    const web = scale * length("width_mm");
    for (let girder = 0; hasWebs && girder < girders; girder++) {
      const x = left + scale * (overhang + girder * spacing);
      box(draw, x - web / 2, 5, web, scale * height);
      if (girders <= 12) label(draw, x, 20 + scale * height, `G${girder + 1}`);
    }
    box(draw, left, 5, scale * whole, scale * (hasWebs ? length("slab_thickness_mm") : height));
  }

  function drawGirder(hasWebs) {
    const draw = canvas("girder"), height = length("height_mm"), web = hasWebs ? length("width_mm") : STRIP;
    if (!height || !web) return;
    const flange = hasWebs ? Math.max(length("girder_spacing_mm"), web) : web;
    const scale = Math.min(WIDTH / flange, 135 / height), middle = LEFT + WIDTH / 2;
    const left = middle - (scale * web) / 2, inset = Math.min(scale * length("cover_mm") + 3, (scale * web) / 2);
    const inside = scale * web - 2 * inset, soffit = 5 + scale * height;
    box(draw, left, 5, scale * web, scale * height);
    if (hasWebs) box(draw, middle - (scale * flange) / 2, 5, scale * flange, scale * length("slab_thickness_mm"));
    if (hasWebs && typed("stirrup_bar")) {
      box(draw, left + inset - 4, 1 + inset, inside + 8, Math.max(scale * height - 2 * inset + 8, 0), "stirrup");
    }
    const spaced = hasWebs || !length("bar_spacing_mm") ? 0 : Math.round(STRIP / length("bar_spacing_mm"));
    const bars = count("bar_count") || Math.min(spaced, MOST_DRAWN);
    const across = Math.ceil(bars / (count("bar_layers") || 1));
    for (let bar = 0; bar < bars; bar++) {
      const cx = across > 1 ? left + inset + (inside * (bar % across)) / (across - 1) : middle;
      draw("circle", { cx, cy: soffit - inset - 8 * Math.floor(bar / across), r: 2.6, class: "points" });
    }
    if (bars && typed("bar")) label(draw, middle, soffit + 18, `${bars} × ${typed("bar")}`);
  }

  // A field that holds a value or an error stays in view, since it is still sent.
  function hideUnused() {
    const spansApart = lengths("spans_m").length < 2 || typed("continuous") === "no";
    for (const field of form.querySelectorAll("[data-decks]")) {
      const input = field.querySelector("input, select"), decks = field.dataset.decks;
      const otherDeck = decks && !decks.split(" ").includes(typed("deck"));
      const unused = otherDeck || (spansApart && input.name.startsWith("pier_"));
      field.hidden = Boolean(unused) && !input.value && !field.querySelector(".errorlist");
    }
    for (const group of form.querySelectorAll("details")) {
      group.hidden = !group.querySelector("[data-decks]:not([hidden])");
    }
  }

  function update() {
    const hasWebs = typed("deck").endsWith("beam");
    hideUnused();
    drawElevation();
    drawDeck(hasWebs);
    drawGirder(hasWebs);
  }

  figure.hidden = false;
  form.addEventListener("input", update);
  update();
})();
