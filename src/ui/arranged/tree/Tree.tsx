import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useInsertionEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { useStore } from 'zustand';
import { tops, type TreeLine } from '../../../app/arranged/tree-lines.ts';
import { TreeModel } from '../../../app/arranged/tree-model.ts';
import { Failure, Loading } from '../../controls/Notice.tsx';
import { useRowWindow } from '../../controls/use-row-window.ts';
import { Empty } from '../../lists/RecordGrid.tsx';
import { addStyles } from '../../screen/styles.ts';
import type { ArrangedProps } from '../ArrangedList.tsx';
import { dropPlace } from '../drag/drag.ts';
import { DragArea } from '../drag/DragArea.tsx';
import { useBriefColumns } from '../use-brief-columns.ts';
import { TreeItem } from './TreeItem.tsx';
import styles from './tree.css?inline';

const lineHeight = 36;

/** Does what a key means on a line, and gives the line that then has the focus. Undefined for a key that means nothing. */
function press(
  tree: TreeModel,
  lines: readonly TreeLine[],
  index: number,
  event: KeyboardEvent,
): number | undefined {
  const { id, node, branch } = lines[index]!;
  const { screen, entity } = tree.page;
  const isMirrored = getComputedStyle(event.currentTarget).direction === 'rtl';
  switch (event.key) {
    case 'ArrowDown':
      return Math.min(index + 1, lines.length - 1);
    case 'ArrowUp':
      return Math.max(index - 1, 0);
    case 'Home':
      return 0;
    case 'End':
      return lines.length - 1;
    case isMirrored ? 'ArrowLeft' : 'ArrowRight':
      if (node?.isOpen === false) void tree.setOpen(id, true);
      return node?.isOpen ? index + 1 : index;
    case isMirrored ? 'ArrowRight' : 'ArrowLeft': {
      if (node?.isOpen) void tree.setOpen(id, false);
      const parent = lines.findIndex((line) => line.id === branch);
      return node?.isOpen || parent < 0 ? index : parent;
    }
    case 'Enter':
      void (node ? screen.go(screen.locationOf(entity, node.row.key)) : tree.showMore(branch));
      return index;
    default:
      return undefined;
  }
}

function Lines({
  tree,
  lines,
  label,
}: {
  tree: TreeModel;
  lines: readonly TreeLine[];
  label: string;
}): ReactNode {
  const { say } = tree.page.screen;
  const columns = useBriefColumns(tree.page, tree.column);
  const scroller = useRef<HTMLDivElement>(null);
  const { start, end, before, after, scrollTo } = useRowWindow(scroller, lines.length, lineHeight);
  const [active, setActive] = useState(0);
  /** The line that is to take the focus once it is drawn. */
  const wanted = useRef<number>(undefined);
  useLayoutEffect(() => {
    const item = scroller.current!.querySelector<HTMLElement>(`[data-line="${wanted.current}"]`);
    if (!item) return;
    wanted.current = undefined;
    item.focus();
  });
  const indexAt = (target: EventTarget): number =>
    Number((target as Element).closest<HTMLElement>('[data-line]')?.dataset.line ?? active);
  function onKeyDown(event: KeyboardEvent): void {
    const index = indexAt(event.target);
    const next = event.altKey || event.metaKey ? undefined : press(tree, lines, index, event);
    if (next === undefined) return;
    event.preventDefault();
    // The first of further rows takes the place of the line that offered them.
    if (next !== index || !lines[index]!.node) wanted.current = next;
    setActive(next);
    scrollTo(next);
  }
  const tabStop = active >= start && active < end ? active : start;
  return (
    <DragArea className="bp-tree" onLift={(key) => tree.lift(key)}>
      <div className="bp-node bp-tree-head" {...dropPlace(tops.roots, say('Top level'))}>
        <span className="bp-node-name">
          <span>{label}</span>
          <span>{say('Top level')}</span>
        </span>
        {columns.map(({ path, title }) => (
          <span key={path}>{title}</span>
        ))}
      </div>
      <div ref={scroller} className="bp-scroller" tabIndex={-1}>
        <div
          role="tree"
          aria-label={label}
          style={{ paddingTop: before, paddingBottom: after }}
          onKeyDown={onKeyDown}
          onFocus={({ target }) => setActive(indexAt(target))}
        >
          {lines.slice(start, end).map((line, offset) => (
            <TreeItem
              key={line.id}
              tree={tree}
              line={line}
              index={start + offset}
              columns={columns}
              isTabStop={start + offset === tabStop}
            />
          ))}
        </div>
      </div>
    </DragArea>
  );
}

/** A list's records below their parents. */
export function Tree({ page, column, label }: ArrangedProps): ReactNode {
  useInsertionEffect(() => addStyles(styles), []);
  const [tree] = useState(() => new TreeModel(page, column));
  useEffect(() => tree.connect(), [tree]);
  const { lines, loading, error } = useStore(tree.state);
  if (error)
    return (
      <Failure
        title={page.screen.say('The list could not be loaded')}
        text={error}
        retry={() => void tree.reload()}
      />
    );
  if (!lines?.length) return loading ? <Loading /> : <Empty page={page} />;
  return <Lines tree={tree} lines={lines} label={label} />;
}
