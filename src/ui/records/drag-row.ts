/** How near to an edge the pointer makes the rows scroll, and how far in each frame. */
const [edge, scrollStep] = [36, 10];

const indexOf = (row: Element): number => Number(row.getAttribute('aria-rowindex')) - 2;

function scrollToward(y: number, table: HTMLElement): void {
  const area = table.closest('[data-long]') ?? table.closest('.bp-content, .bp-dialog-body');
  if (!area) return;
  const { top, bottom } = area.getBoundingClientRect();
  if (y < Math.max(top, 0) + edge) area.scrollBy(0, -scrollStep);
  else if (y > Math.min(bottom, innerHeight) - edge) area.scrollBy(0, scrollStep);
}

/**
 * Follows a mouse, pen or finger that has taken a row, and marks where the row would land. Escape gives up.
 * It listens on the window, since the row itself may be scrolled out of a long table.
 */
export function dragRow(
  table: HTMLTableElement,
  from: number,
  start: PointerEvent,
  drop: (to: number) => void,
): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  const rows = (): HTMLElement[] => [
    ...table.tBodies[0]!.querySelectorAll<HTMLElement>(':scope > [aria-rowindex]'),
  ];
  let y = start.clientY;
  let frame = 0;

  function target(): number {
    const drawn = rows();
    const row = drawn.find((each) => y < each.getBoundingClientRect().bottom) ?? drawn.at(-1);
    return row ? indexOf(row) : from;
  }
  function draw(): void {
    if (!table.isConnected) return stop();
    if (y !== start.clientY) scrollToward(y, table);
    const to = target();
    for (const row of rows()) {
      const index = indexOf(row);
      if (index === from) row.dataset.drag = 'taken';
      else if (index === to) row.dataset.drag = to < from ? 'before' : 'after';
      else delete row.dataset.drag;
    }
    frame = requestAnimationFrame(draw);
  }
  function stop(): void {
    listening.abort();
    cancelAnimationFrame(frame);
    for (const row of rows()) delete row.dataset.drag;
  }
  function follow({ pointerId, clientY, type }: PointerEvent): void {
    if (pointerId !== start.pointerId) return;
    y = clientY;
    if (type === 'pointermove') return;
    stop();
    if (type === 'pointerup' && table.isConnected) drop(target());
  }
  function giveUp(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    // A dialog around the table stays open.
    event.preventDefault();
    event.stopPropagation();
    stop();
  }
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const)
    addEventListener(type, follow, options);
  addEventListener('keydown', giveUp, options);
  draw();
}
