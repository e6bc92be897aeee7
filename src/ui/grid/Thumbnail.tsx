import { type ReactNode, useInsertionEffect, useMemo } from 'react';
import type { ShownCell } from '../../app/cells/cell.ts';
import { Icon } from '../controls/Icon.tsx';
import { addStyles } from '../screen/styles.ts';
import { useLoaded } from '../use-loaded.ts';
import styles from './thumbnail.css?inline';

/** The name beside it says what it is. */
export function Thumbnail({ image }: { image: ShownCell['image'] }): ReactNode {
  useInsertionEffect(() => addStyles(styles), []);
  const draw = useMemo(
    () =>
      image instanceof Blob
        ? async () => (await import('../../app/work/draw-thumbnail.ts')).thumbnailOf(image)
        : undefined,
    [image],
  );
  const drawn = useLoaded(draw).value;
  const source = image instanceof Blob ? drawn : image;
  return <span className="bp-thumbnail">{source ? <img src={source} alt="" /> : <Icon name="image" />}</span>;
}
