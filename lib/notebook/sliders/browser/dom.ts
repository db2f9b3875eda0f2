// What the sliders' scripts need of the page around them.

/** Makes a DOM element with these properties and children. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  // After Back or a reload, a browser would put its old entries into controls whose results have started afresh.
  if (["input", "select", "textarea"].includes(tag)) made.setAttribute("autocomplete", "off");
  made.append(...children);
  return made;
}

/** A button that does something when it is pressed. */
export const button = (text: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", onclick }, text);

/** Saves a text as a file. */
export function download(name: string, text: string, type: string): void {
  element("a", { href: URL.createObjectURL(new Blob([text], { type })), download: name }).click();
}

/** Has JupyterLab run the cell after the one that holds `root`. To run that one again would undo the reader's changes. */
function runNextCell(root: HTMLElement): void {
  const cell = root.closest<HTMLElement>(".jp-Cell");
  const next = cell?.nextElementSibling?.closest<HTMLElement>(".jp-Cell") ?? cell;
  next?.focus();
  // JupyterLab takes no command while a control has the focus, so the keys are pressed again once the cell has become active.
  const keys = { key: "Enter", code: "Enter", keyCode: 13, shiftKey: true, bubbles: true, cancelable: true };
  requestAnimationFrame(() => next?.dispatchEvent(new KeyboardEvent("keydown", keys)));
}

/** Keeps the keys that are typed in an output from JupyterLab, which would take arrows and digits as commands. */
export function keepKeys(root: HTMLElement): void {
  root.onkeydown = (event): void => {
    if (event.ctrlKey || event.metaKey || event.key === "Escape") return;
    event.stopPropagation();
    if (event.key !== "Enter" || !event.shiftKey || !root.closest(".jp-Cell")) return;
    event.preventDefault();
    runNextCell(root);
  };
}
