/** Dragging by mouse, and by a finger that first rests on the item. A finger that moves at once scrolls. */
import { type Drag, placeAround } from './drag.ts';

interface Point {
  x: number;
  y: number;
}

const restMs = 300;
/** How far a pointer may stray and still count as resting. */
const slack = 6;
/** Within this distance of its edge, an element scrolls. */
const edge = 36;

function showGhost({ area, item }: Drag): HTMLElement {
  const ghost = document.createElement('div');
  const copy = item.cloneNode(true) as HTMLElement;
  for (const name of ['data-key', 'data-lifted', 'data-over', 'data-drop', 'style'])
    copy.removeAttribute(name);
  Object.assign(ghost, { className: 'bp-ghost', popover: 'manual', inert: true });
  ghost.style.width = `${Math.min(item.offsetWidth, 320)}px`;
  ghost.append(copy);
  area.append(ghost);
  ghost.showPopover();
  return ghost;
}

const pull = (at: number, start: number, end: number): number =>
  (Math.max(0, at - (end - edge)) - Math.max(0, start + edge - at)) / 3;

function scrollNearEdges(under: Element, area: HTMLElement, { x, y }: Point): void {
  for (let each: Element | null = under; each && area.contains(each); each = each.parentElement) {
    if (!/auto|scroll/.test(getComputedStyle(each).overflow)) continue;
    const { left, right, top, bottom } = each.getBoundingClientRect();
    each.scrollBy(pull(x, left, right), pull(y, top, bottom));
  }
}

/** The click that ends a drag must not open the record. */
function swallowClick(): void {
  const swallow = (event: Event): void => {
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', swallow, true);
  setTimeout(() => removeEventListener('click', swallow, true));
}

/** Follows a press until it ends, and calls `lift` once it proves to be a drag. Returns what cancels it. */
export function followPress(press: PointerEvent, lift: () => Drag | undefined): () => void {
  const isTouch = press.pointerType !== 'mouse';
  const listening = new AbortController();
  const { signal } = listening;
  let point: Point = { x: press.clientX, y: press.clientY };
  let drag: Drag | undefined;
  let ghost: HTMLElement | undefined;
  let frame = 0;
  const timer = isTouch ? setTimeout(begin, restMs) : undefined;

  function aim(): Element | undefined {
    const { area } = drag!;
    const found = (area.getRootNode() as Document | ShadowRoot).elementFromPoint(point.x, point.y);
    const under = found && area.contains(found) ? found : undefined;
    drag!.moveTo(under && placeAround(under));
    return under;
  }

  function begin(): void {
    drag = lift();
    if (!drag) return finish(false);
    const { left, top } = drag.item.getBoundingClientRect();
    const { style, offsetWidth } = (ghost = showGhost(drag));
    // An item that is a place itself would cover the name of the place under it.
    const grip = drag.item.matches('[data-drop]')
      ? { x: offsetWidth / 2, y: isTouch ? 64 : -20 }
      : { x: Math.min(press.clientX - left, offsetWidth - 16), y: press.clientY - top };
    const draw = (): void => {
      style.left = `${point.x - grip.x}px`;
      style.top = `${point.y - grip.y}px`;
      const under = aim();
      if (under) scrollNearEdges(under, drag!.area, point);
      frame = requestAnimationFrame(draw);
    };
    draw();
  }

  function finish(isDropped: boolean): void {
    if (signal.aborted) return;
    listening.abort();
    clearTimeout(timer);
    cancelAnimationFrame(frame);
    ghost?.remove();
    if (isDropped && drag) aim();
    drag?.end(isDropped);
  }

  const onPointer = (type: 'pointermove' | 'pointerup' | 'pointercancel', step: () => void): void =>
    addEventListener(
      type,
      ({ pointerId, clientX, clientY }) => {
        if (pointerId !== press.pointerId) return;
        point = { x: clientX, y: clientY };
        step();
      },
      { signal, capture: true },
    );
  onPointer('pointermove', () => {
    if (drag || Math.hypot(point.x - press.clientX, point.y - press.clientY) < slack) return;
    if (isTouch) finish(false);
    else begin();
  });
  onPointer('pointerup', () => {
    if (drag) swallowClick();
    finish(true);
  });
  onPointer('pointercancel', () => finish(false));
  addEventListener('keydown', ({ key }) => key === 'Escape' && finish(false), { signal });
  addEventListener('contextmenu', (event) => (isTouch ? event.preventDefault() : finish(false)), { signal });
  // The events of a touch stay with its first element, even once that has scrolled out of the document.
  for (const type of ['touchmove', 'touchend'])
    press.target!.addEventListener(type, (event) => drag && event.cancelable && event.preventDefault(), {
      signal,
      passive: false,
    });
  return () => finish(false);
}
