// The words and addresses that the server put in the page.
export const settings = JSON.parse(document.getElementById("round-settings").textContent);

export function say(name, values = {}) {
  return settings.words[name].replace(/\{(\w+)\}/g, (_, key) => values[key]);
}
