/** Moving a record to another lane, day or parent, which is an edit of one field. */
import { createStore, type StoreApi } from 'zustand/vanilla';
import { addressText } from '../../data/records/stored-values.ts';
import { findBean } from '../../model/elements/bean-tree.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { requireValid, writeChecked } from '../../model/rules/enforce.ts';
import { openDraft } from '../forms/draft.ts';
import type { ListColumn } from '../lists/list-columns.ts';
import type { ListPageModel } from '../lists/list-page-model.ts';
import type { ListRow } from '../lists/row-pager.ts';
import { explainRefusal } from '../screen/refusal-texts.ts';
import { offerUndo } from '../screen/undo-offer.ts';
import { denialFor } from '../work/permitted.ts';
import type { Workspace } from '../work/workspace.ts';

export interface Destination {
  /** As `data-group` has it. */
  group: string;
  title: string;
  /** The field's new value, given its present one. It runs in the writer's turn, and may throw a `Refusal`. */
  value(present: unknown, work: Workspace): unknown;
}

/** A move that is shown, although the loaded rows do not have it yet. */
export interface PendingMove {
  row: ListRow;
  to: Destination;
}

/** Sets the field through the rules, and offers Undo or says why not. */
async function commitMove(
  page: ListPageModel,
  { path }: ListColumn,
  { row, to }: PendingMove,
): Promise<boolean> {
  const { screen, entity } = page;
  const work = screen.newWorkspace();
  const claim = { kind: `save ${entity.name}`, record: addressText({ table: entity.name, key: row.key }) };
  let root: Bean | undefined;
  try {
    const receipt = await work.backend.inTurn(claim, async () => {
      const opened = (root = (await openDraft(work, entity, row.key)).root);
      const bean = findBean(opened, path)!;
      const value = await to.value(
        work.scope.run(() => bean.get()),
        work,
      );
      await work.scope.run(() => writeChecked(bean, value));
      await work.scope.run(() => requireValid(opened));
      return work.scope.run(() => work.backend.commit([opened.object!]));
    });
    // The move may itself have locked the record, and then it cannot be taken back.
    const isLocked = await denialFor(work, 'edit', root!.object!);
    const message = screen.say('Moved {record} to {place}', { record: row.label, place: to.title });
    offerUndo(screen, message, isLocked ? undefined : receipt);
    return true;
  } catch (error) {
    const reason = explainRefusal(screen, error, root);
    screen.toast({
      message: screen.say('{record} was not moved. {reason}', { record: row.label, reason }),
      level: 'error',
    });
    return false;
  }
}

/** The moves of one board, calendar or tree. */
export class Moves {
  /** By the id of the row. A view draws these at their destination, and nowhere else. */
  readonly pending: StoreApi<ReadonlyMap<string, PendingMove>> = createStore(() => new Map());
  readonly #page: ListPageModel;
  readonly #column: ListColumn;
  readonly #catchUp: () => Promise<unknown>;

  /** `catchUp` resolves once the view has loaded what is stored by now. */
  constructor(page: ListPageModel, column: ListColumn, catchUp: () => Promise<unknown>) {
    this.#page = page;
    this.#column = column;
    this.#catchUp = catchUp;
  }

  /** False where the move is refused, and the record is back in its place. */
  async move(row: ListRow, to: Destination): Promise<boolean> {
    const move = { row, to };
    this.pending.setState((moves) => new Map(moves).set(row.id, move), true);
    try {
      const isMoved = await commitMove(this.#page, this.#column, move);
      if (isMoved) await this.#catchUp();
      return isMoved;
    } finally {
      this.pending.setState((moves) => new Map([...moves].filter(([, other]) => other !== move)), true);
    }
  }
}
