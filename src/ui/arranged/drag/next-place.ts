const directions: Record<string, { x: number; y: number }> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

function middleOf(element: Element): { x: number; y: number } {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { x: left + width / 2, y: top + height / 2 };
}

export const isArrow = (key: string): boolean => Object.hasOwn(directions, key);

/** The nearest element in the direction of an arrow key. It goes by the screen, so it mirrors with the layout. */
export function nextPlace(from: Element, key: string, among: Iterable<HTMLElement>): HTMLElement | undefined {
  const [start, direction] = [middleOf(from), directions[key]!];
  let best: { element: HTMLElement; distance: number } | undefined;
  for (const element of among) {
    const middle = middleOf(element);
    const [x, y] = [middle.x - start.x, middle.y - start.y];
    const ahead = x * direction.x + y * direction.y;
    const distance = ahead + 4 * Math.abs(x * direction.y + y * direction.x);
    if (ahead > 2 && element.checkVisibility() && distance < (best?.distance ?? Infinity))
      best = { element, distance };
  }
  return best?.element;
}
