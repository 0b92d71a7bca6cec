// Saves the picture as an SVG file that stands alone: light, without buttons or selections, and cut to size.
/* global drawBox, edgePath, extent, loaded, svg, view */
/* exported saveFigure */
"use strict";

const FIGURE_MARGIN = 8;
/** Editors and converters know these attributes, but not all of CSS. */
const SHAPE_STYLES = ["fill", "stroke", "stroke-width", "stroke-dasharray"];
const TEXT_STYLES = ["fill", "font-size", "font-weight"];

/** Turns what the style sheet gives each part into its attributes. @param {Element} figure */
function inlineStyles(figure) {
  const parts = [...figure.querySelectorAll("path, rect, text, tspan")];
  // All are read before any is changed, so that the browser works the styles out only once.
  const styles = parts.map((part) => {
    const computed = getComputedStyle(part);
    const names = part.matches("text, tspan") ? TEXT_STYLES : SHAPE_STYLES;
    return names.map((name) => [name, computed.getPropertyValue(name).replaceAll("px", "")]);
  });
  parts.forEach((part, index) => {
    for (const [name, value] of styles[index]) part.setAttribute(name, value);
  });
  for (const part of [figure, ...figure.querySelectorAll("*")]) {
    for (const name of part.getAttributeNames().filter((own) => /^(class|role|aria-|data-)/.test(own))) {
      part.removeAttribute(name);
    }
  }
}

/** All nodes that are not folded away, whether they are in view or not. */
function figureText() {
  const { left, right, bottom } = extent(view.boxes);
  const width = Math.ceil(right - left) + 2 * FIGURE_MARGIN;
  const height = Math.ceil(bottom) + 2 * FIGURE_MARGIN;
  const figure = svg("svg", {
    class: "picture figure", width, height, viewBox: `${left - FIGURE_MARGIN} ${-FIGURE_MARGIN} ${width} ${height}`,
    "font-family": "'DejaVu Sans Mono', Menlo, Consolas, monospace",
  });
  const { module, input } = loaded.data.picture;
  figure.append(svg("title", {}, `${module}: ${input}`), svg("path", { class: "edge", d: view.boxes.map(edgePath).join("") }));
  for (const box of view.boxes) figure.append(drawBox(box));
  // A button stays where it tells of nodes that are left out.
  for (const part of figure.querySelectorAll(".halo, .grow, [aria-expanded=true] > .fold")) part.remove();
  for (const text of figure.querySelectorAll("text")) {
    text.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  }

  document.body.append(figure);
  inlineStyles(figure);
  figure.remove();
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(figure)}\n`;
}

function saveFigure() {
  const { module, number } = loaded.data.picture;
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([figureText()], { type: "image/svg+xml" }));
  link.download = `${module.replace(/[^\w-]+/g, "_")}-T${number}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
