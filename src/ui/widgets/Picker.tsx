import { type Environment, useCombobox } from 'downshift';
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { findOptions, type Option } from '../../app/forms/combo-options.ts';
import type { Form } from '../../app/forms/form.ts';
import { creatableFor, createReferenced } from '../../app/forms/new-records.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { classTitle } from '../../model/elements/labels.ts';
import { useScreen } from '../contexts.ts';
import { Icon } from '../controls/Icon.tsx';
import { showBeside } from '../controls/place-popover.ts';
import { isComposing } from '../forms/FormScope.tsx';
import { useCreationDenial } from '../use-denial.ts';
import { useSearch } from '../use-search.ts';
import type { Control } from './widget.ts';

/** The list closes on blur, so downshift's window listeners, which cannot see into a shadow root, are not needed. */
export const environment =
  typeof window === 'undefined'
    ? undefined
    : ({ document, Node, addEventListener() {}, removeEventListener() {} } as Environment);

export interface PickerProps {
  form: Form;
  bean: Bean;
  control: Control;
  /** What the box shows while the user is not searching. */
  text?: string;
  placeholder?: string;
  isChosen?: (value: unknown) => boolean;
  onPick: (value: unknown) => void;
  /** Takes a record that is still being loaded. Without it, `onPick` gets the record once it is there. */
  onPickLater?: (value: Promise<unknown>, label: string) => void;
  /** The user has left the box with a text in it that they did not pick from. */
  onLeave?: (search: string, options: Promise<Option[]>) => void;
  onBackspace?: () => void;
  /** An option made from the search text itself. */
  freeOption?: (search: string) => Option | undefined;
  before?: ReactNode;
  after?: ReactNode;
}

const { stateChangeTypes: events } = useCombobox;

/** A box that searches an element's choices as one types, and lists them in a popup. */
export function Picker({
  form,
  bean,
  control,
  text = '',
  placeholder,
  isChosen,
  onPick,
  onPickLater,
  onLeave,
  onBackspace,
  freeOption,
  before,
  after,
}: PickerProps): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const enabled = !control['aria-disabled'];
  const [search, setSearch] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const load = useMemo(
    () =>
      isOpen
        ? (typed: string, signal: AbortSignal) => findOptions(bean, form.work, typed, signal)
        : undefined,
    [isOpen, bean, form],
  );
  const { value: found, loading, error } = useSearch(search ?? '', load);
  const free = search ? freeOption?.(search) : undefined;
  const matches = [...(free ? [free] : []), ...(found?.options ?? [])];
  const creatable = found && !bean.member.marks.BeanPathEndPoint ? creatableFor(bean, form.work) : undefined;
  const denial = useCreationDenial(creatable?.shape);
  const create = creatable &&
    !denial && {
      value: creatable,
      label: say('New {entity}', { entity: classTitle(creatable.shape, bean.tree.language) }) + '…',
    };
  const options: Option[] = create ? [...matches, create] : matches;
  /** The search for which Enter was pressed before its answer had come. */
  const awaited = useRef<string>(undefined);

  const latestOnPick = useRef(onPick);
  latestOnPick.current = onPick;

  const finish = (): void => {
    awaited.current = undefined;
    setSearch(undefined);
    setOpen(false);
  };
  const pick = (option: Option | undefined): void => {
    finish();
    if (creatable && option?.value === creatable)
      void createReferenced(screen, form.work, creatable, search?.trim() ?? '', onPick);
    else if (option?.load && onPickLater) onPickLater(option.load(), option.label);
    else if (option?.load) option.load().then((record) => latestOnPick.current(record), screen.fail);
    else if (option) onPick(option.value);
  };
  const { getInputProps, getMenuProps, getItemProps, highlightedIndex } = useCombobox<Option>({
    environment,
    items: options,
    isOpen,
    inputValue: search ?? text,
    selectedItem: null,
    defaultHighlightedIndex: search ? 0 : -1,
    itemToString: (option) => option?.label ?? '',
    stateReducer: (_state, { type, changes }) =>
      type === events.InputChange ? { ...changes, highlightedIndex: changes.inputValue ? 0 : -1 } : changes,
    onStateChange({ type, selectedItem, isOpen: opens }) {
      if (selectedItem && (type === events.ItemClick || type === events.InputKeyDownEnter))
        pick(selectedItem);
      else if (opens) setOpen(enabled);
      else if (opens === false && type !== events.InputClick) finish();
    },
  });
  useLayoutEffect(() => {
    if (!loading && awaited.current !== undefined && awaited.current === search && matches[0])
      pick(matches[0]);
  });

  const box = useRef<HTMLDivElement>(null);
  const popup = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (isOpen ? showBeside(popup.current!, box.current!) : undefined), [isOpen]);

  const note = error
    ? screen.explain(error)
    : matches.length === 0
      ? !freeOption && say(loading ? 'Searching…' : 'Nothing matches')
      : found?.more === Infinity
        ? say('Many more. Type to narrow the list.')
        : Boolean(found?.more) && say('{count} more. Type to narrow the list.', { count: found!.more });
  const inputProps = getInputProps({
    ...control,
    'aria-labelledby': undefined,
    placeholder,
    readOnly: !enabled,
    onChange({ currentTarget }) {
      setSearch(currentTarget.value);
      setOpen(true);
    },
    onFocus: ({ currentTarget }) => currentTarget.select(),
    onBlur() {
      if (search !== undefined)
        onLeave?.(
          search,
          findOptions(bean, form.work, search).then((answer) => answer.options),
        );
      finish();
    },
    onKeyDown(event) {
      const isEarly =
        event.key === 'Enter' && isOpen && Boolean(search) && !free && (loading || options.length === 0);
      if (isEarly && !isComposing(event)) {
        event.preventDefault();
        awaited.current = search;
      }
      if (event.key === 'Enter' && search === '' && highlightedIndex < 0) onLeave?.('', Promise.resolve([]));
      if (event.key === 'Backspace' && !search && enabled) onBackspace?.();
      // With the list closed, Escape belongs to the dialog around.
      const preventDownshiftDefault = isEarly || isComposing(event) || (event.key === 'Escape' && !isOpen);
      Object.assign(event.nativeEvent, { preventDownshiftDefault });
    },
  });
  return (
    <div ref={box} className="bp-box bp-picker" part="input">
      {before}
      <input type="text" {...inputProps} />
      {after}
      <Icon name="down" />
      <div
        ref={popup}
        popover="manual"
        className="bp-popup"
        part="popup"
        onMouseDown={(event) => event.preventDefault()}
      >
        <ul
          {...getMenuProps({ 'aria-label': say('Choices'), 'aria-labelledby': undefined })}
          aria-busy={isOpen && loading}
          hidden={options.length === 0}
        >
          {isOpen &&
            options.map((option, index) => (
              <li
                key={index}
                {...getItemProps({ item: option, index })}
                data-highlighted={index === highlightedIndex || undefined}
                data-create={option === create || undefined}
              >
                {option === create && <Icon name="plus" />}
                <span className={option.label ? undefined : 'bp-absent'}>{option.label || say('None')}</span>
                {option.detail && <small>{option.detail}</small>}
                {isChosen?.(option.value) && <Icon name="check" />}
              </li>
            ))}
        </ul>
        {isOpen && note && <p role="status">{note}</p>}
      </div>
    </div>
  );
}
