import type { ReactNode } from 'react';

/** Takes the room of the rows that are not drawn. */
export function Spacer({ height }: { height: number }): ReactNode {
  return (
    height > 0 && (
      <tr className="bp-spacer" aria-hidden="true" style={{ height }}>
        <td aria-hidden="true" />
      </tr>
    )
  );
}
