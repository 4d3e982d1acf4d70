type Tags = HTMLElementTagNameMap;

/** An element of index.html. */
export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: (Node | string)[]
): Tags[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves an unchanged text alone, so that a live region does not repeat it. */
export function setText(target: HTMLElement, text: string): void {
  if (target.textContent !== text) target.textContent = text;
}

/** For screen readers only. */
export function announce(text: string): void {
  setText(byId("announcer"), text);
}

/** Calls `redraw` when the target's width changes. */
export function onResize(target: HTMLElement, redraw: () => void): void {
  let width = 0;
  new ResizeObserver(() => {
    if (target.clientWidth !== width) requestAnimationFrame(redraw);
    width = target.clientWidth;
  }).observe(target);
}
