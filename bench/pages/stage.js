import { createRoot } from 'react-dom/client';
import { rowsOf } from './rows.js';

export const render = (element) => createRoot(document.getElementById('root')).render(element);

/** Resolves in the first task after the next frame. */
const painted = () =>
  new Promise((resolve) =>
    requestAnimationFrame(() => scheduler.postTask(resolve, { priority: 'user-blocking' })),
  );

let longest = 0;
new PerformanceObserver(
  (list) => (longest = Math.max(longest, ...list.getEntries().map(({ duration }) => duration))),
).observe({ type: 'longtask' });

Object.assign(window, {
  rowsOf,
  painted,

  /** Milliseconds from an act until its right result has been painted. */
  async timed(act, isRight) {
    await painted();
    const start = performance.now();
    let timer;
    const shown = new Promise((resolve, reject) => {
      const observer = new MutationObserver(() => isRight() && resolve(observer.disconnect()));
      observer.observe(document.body, { childList: true, subtree: true, characterData: true });
      timer = setTimeout(() => reject(new Error(`Never right: ${isRight}`)), 60_000);
    });
    await act();
    await shown;
    clearTimeout(timer);
    await painted();
    return performance.now() - start;
  },

  /** The longest task of some work, or 0 where none is over 50 ms. */
  async longestTask(work) {
    const settle = () => new Promise((resolve) => setTimeout(resolve, 150));
    await settle();
    longest = 0;
    await work();
    await settle();
    return longest;
  },

  type(input, text) {
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, text);
    input.dispatchEvent(new Event('input', { bubbles: true }));
  },
});
