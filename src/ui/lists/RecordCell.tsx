import type { ReactNode } from 'react';
import { textOf } from '../../app/cells/text-of.ts';
import type { Bean } from '../../model/elements/bean.ts';
import { Link } from '../controls/Link.tsx';
import { Pending } from '../controls/Notice.tsx';
import { useReading } from '../controls/use-reading.ts';
import { Value } from '../controls/Value.tsx';

interface RecordCellProps {
  bean: Bean;
  root: Bean;
  /** Makes the value a link to its own record. */
  location?: string;
  tabIndex?: number;
}

/** One value of a record in a table. */
export function RecordCell({ bean, root, location, tabIndex }: RecordCellProps): ReactNode {
  const { value, failure, isPending } = useReading(bean);
  if (location)
    return (
      <Link to={location} className="bp-row-link" tabIndex={tabIndex}>
        {failure ?? (textOf(bean, value) || root.title)}
      </Link>
    );
  if (isPending) return <Pending />;
  return failure ? (
    <span className="bp-error">{failure}</span>
  ) : (
    <Value bean={bean} value={value} tabIndex={tabIndex} />
  );
}
