import { useCombobox } from 'downshift';
import { type ReactNode, useCallback, useLayoutEffect, useMemo, useState } from 'react';
import { creatableEntities, findCommands, findRecords, type PaletteItem } from '../../app/lists/palette.ts';
import { useScreen } from '../contexts.ts';
import { Modal } from '../dialogs/Modal.tsx';
import { isComposing } from '../forms/FormScope.tsx';
import { useLoaded } from '../use-loaded.ts';
import { useSearch } from '../use-search.ts';
import { environment } from '../widgets/Picker.tsx';

/** Finds lists, actions and records by their label. */
export function Palette({ id }: { id: number }): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const [text, setText] = useState('');
  const search = text.trim();
  const { value: creatable } = useLoaded(useCallback(() => creatableEntities(screen), [screen]));
  const commands = useMemo(() => findCommands(screen, search, creatable), [screen, search, creatable]);
  const {
    value: records = [],
    loading,
    error,
  } = useSearch(
    search,
    useCallback(
      async (typed: string, signal: AbortSignal) => (typed ? findRecords(screen, typed, signal) : []),
      [screen],
    ),
  );
  const items = loading ? commands : [...commands, ...records];
  const pick = (item: PaletteItem): void => {
    screen.close(id);
    item.run().catch(screen.fail);
  };
  // Enter may come before the records do.
  const [awaited, setAwaited] = useState<string>();
  useLayoutEffect(() => {
    if (awaited === text && items[0]) pick(items[0]);
  });
  const { getInputProps, getMenuProps, getItemProps, highlightedIndex } = useCombobox<PaletteItem>({
    environment,
    items,
    isOpen: true,
    inputValue: text,
    selectedItem: null,
    defaultHighlightedIndex: 0,
    itemToString: (item) => item?.label ?? '',
    onStateChange: ({ type, selectedItem }) =>
      selectedItem && type !== useCombobox.stateChangeTypes.InputBlur && pick(selectedItem),
  });
  const label = { 'aria-label': say('Find'), 'aria-labelledby': undefined };
  const inputProps = getInputProps({
    ...label,
    placeholder: say('Lists, records and actions'),
    maxLength: 200,
    onChange: ({ currentTarget }) => setText(currentTarget.value),
    onKeyDown(event) {
      const isFirst = event.key === 'Enter' && highlightedIndex <= 0 && !isComposing(event);
      if (isFirst) {
        event.preventDefault();
        setAwaited(text);
      }
      Object.assign(event.nativeEvent, {
        preventDownshiftDefault: isFirst || event.key === 'Escape' || isComposing(event),
      });
    },
  });
  return (
    <Modal title={say('Find')} size="palette" onCancel={() => screen.close(id)}>
      <input type="text" className="bp-input" {...inputProps} />
      <ul {...getMenuProps(label)} hidden={items.length === 0}>
        {items.map((item, index) => (
          <li
            key={index}
            {...getItemProps({ item, index })}
            data-highlighted={index === Math.max(0, highlightedIndex) || undefined}
          >
            <span>{item.label}</span>
            <small>{item.detail}</small>
          </li>
        ))}
      </ul>
      {items.length === 0 && (
        <p role="status">{error ? screen.explain(error) : say(loading ? 'Searching…' : 'Nothing matches')}</p>
      )}
    </Modal>
  );
}
