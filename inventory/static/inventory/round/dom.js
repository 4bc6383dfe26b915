// Fills the page's templates. Text always goes in as text.
export const byId = (id) => document.getElementById(id);

/** Copies a template. A part is given its text, its children, or a click handler; false removes it. */
export function fill(templateId, parts) {
  const copy = byId(templateId).content.cloneNode(true);
  for (const [name, value] of Object.entries(parts)) {
    const part = copy.querySelector(`[data-part="${name}"]`);
    if (value === false) part.remove();
    else if (typeof value === "function") part.addEventListener("click", value);
    else if (Array.isArray(value)) part.replaceChildren(...value);
    else if (typeof value === "object") Object.assign(part, value);
    else if (value !== true) part.textContent = value;
  }
  return copy;
}

export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export function problemItems(problems) {
  const worded = ({ label, text }) => (label ? `${label}: ${text}` : text);
  return problems.map((problem) => element("li", { textContent: worded(problem) }));
}

/** Shows a notice of the kind "success" or "error", or a plain one. With no text it shows none. */
export function announce(region, text, kind = "") {
  region.replaceChildren(...(text ? [element("p", { className: `notice ${kind}`, textContent: text })] : []));
  if (kind === "error") region.scrollIntoView({ block: "center" });
}

/** Draws a photo at a small size. Gives null for one that this browser cannot decode, such as HEIC. */
export async function thumbnail(blob, label) {
  const image = await createImageBitmap(blob, { resizeWidth: 480, resizeQuality: "medium" }).catch(() => null);
  if (!image) return null;
  const canvas = element("canvas", { width: image.width, height: image.height });
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
  canvas.getContext("2d").drawImage(image, 0, 0);
  image.close();
  return canvas;
}
