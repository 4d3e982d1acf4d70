/** Resolves after the event loop has had a turn. A browser has no `setImmediate`, and slows `setTimeout` in a hidden tab. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (globalThis.setImmediate) globalThis.setImmediate(resolve);
    else {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }
  });
}
