/** One drag, whichever device does it. */

/** Takes the value of the place where a record is dropped. */
export type Drop = (place: string) => Promise<unknown>;

/** The attributes of what can be dragged. For the keyboard, it or something in it takes the focus. */
export const movable = (key: string, label: string): Record<string, string> => ({
  'data-key': key,
  'data-movable': label,
});

/** The attributes of a place where it can be dropped. Its title is announced. */
export const dropPlace = (value: string, title: string): Record<string, string> => ({
  'data-drop': value,
  'data-drop-title': title,
});

export interface Drag {
  readonly area: HTMLElement;
  readonly item: HTMLElement;
  /** Where a drop would put it. */
  readonly place: HTMLElement | undefined;
  moveTo(place: HTMLElement | undefined): void;
  end(isDropped: boolean): void;
}

export const placeAround = (element: Element | null): HTMLElement | undefined =>
  element?.closest<HTMLElement>('[data-drop]') ?? undefined;

/** Marks the item and the place under it. `onEnd` gets no place where it is put back. */
export function startDrag(
  area: HTMLElement,
  item: HTMLElement,
  onEnd: (place: string | undefined) => void,
): Drag {
  const home = placeAround(item);
  let place = home;
  const mark = (isOn: boolean): void => {
    area.toggleAttribute('data-dragging', isOn);
    item.toggleAttribute('data-lifted', isOn);
    place?.toggleAttribute('data-over', isOn);
  };
  mark(true);
  return {
    area,
    item,
    get place() {
      return place;
    },
    moveTo(next) {
      if (next === place) return;
      place?.removeAttribute('data-over');
      place = next;
      mark(true);
    },
    end(isDropped) {
      mark(false);
      onEnd(isDropped && place?.dataset.drop !== home?.dataset.drop ? place?.dataset.drop : undefined);
    },
  };
}
