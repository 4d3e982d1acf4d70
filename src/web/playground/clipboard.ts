import { announce, element } from "./dom.ts";

const CONFIRM_MS = 1500;

/** For a page on plain HTTP beyond loopback, which has no navigator.clipboard. */
function copyBySelection(text: string): boolean {
  const area = element("textarea", { value: text, className: "unseen" });
  document.body.append(area);
  area.select();
  const copied = document.execCommand("copy");
  area.remove();
  return copied;
}

/** Makes the button copy what `text` gives, unless that is null. */
export function copyOnClick(button: HTMLElement, text: () => Promise<string | null>): void {
  const label = button.textContent;
  button.addEventListener("click", async () => {
    const copy = await text();
    if (copy === null) return;
    let copied = true;
    try {
      await navigator.clipboard.writeText(copy);
    } catch {
      copied = copyBySelection(copy);
      button.focus();
    }
    button.textContent = copied ? "Copied" : "Could not copy";
    announce(`${label}: ${button.textContent}.`);
    setTimeout(() => button.replaceChildren(label), CONFIRM_MS);
  });
}
