import { memo, type ReactNode } from 'react';
import { type CalendarDay, locationOfDay } from '../../app/calendar/find-events.ts';
import type { ListColumn } from '../../app/lists/list-columns.ts';
import type { ListPageModel } from '../../app/lists/list-page-model.ts';
import { dropPlace, movable } from '../arranged/drag/drag.ts';
import { Link } from '../controls/Link.tsx';
import type { DayFormats } from './day-formats.ts';

interface DayCellProps {
  page: ListPageModel;
  column: ListColumn;
  day: string;
  content: CalendarDay | undefined;
  /** How many lines it has for events and the link to the rest. */
  room: number;
  formats: DayFormats;
  isToday: boolean;
  /** It fills up a week, and belongs to the month before or after. */
  isOutside: boolean;
}

export const DayCell = memo(function DayCell(props: DayCellProps): ReactNode {
  const { page, column, day, content, room, formats, isToday, isOutside } = props;
  const { screen, entity } = page;
  const count = content?.count ?? 0;
  const fitting = count > room ? room - 1 : count;
  const title = formats.full(day);
  return (
    <li
      className="bp-day"
      part="day"
      data-group={day}
      data-outside={isOutside || undefined}
      aria-current={isToday ? 'date' : undefined}
      {...dropPlace(day, title)}
    >
      <time dateTime={day}>
        <span className="bp-unseen">{title}</span>
        <small aria-hidden="true">{formats.weekday(day)}</small>
        <b aria-hidden="true">{formats.date(day)}</b>
      </time>
      <div className="bp-events">
        {content?.events?.slice(0, fitting).map(({ id, key, label, when }) => (
          <Link
            key={id}
            className="bp-event"
            part="event"
            title={label}
            to={screen.locationOf(entity, key)}
            {...movable(id, label)}
          >
            {formats.time(when) && <small>{formats.time(when)} </small>}
            <bdi>{label}</bdi>
          </Link>
        )) ?? Array.from({ length: fitting }, (_, index) => <span key={index} className="bp-event" />)}
        {count > fitting && (
          <Link className="bp-more-events" to={locationOfDay(page, column, day)}>
            {screen.say('{count} more', { count: count - fitting })}
          </Link>
        )}
      </div>
    </li>
  );
});
