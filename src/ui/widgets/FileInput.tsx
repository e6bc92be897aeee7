import { type ReactNode, useCallback, useRef } from 'react';
import { listFor } from '../../app/work/list-edits.ts';
import { previewOf, wholeFile } from '../../app/work/remote-files.ts';
import { sizeText } from '../../model/elements/labels.ts';
import { emptyValue, heldValues } from '../../model/rules/choices.ts';
import { sizeLimitOf } from '../../model/rules/validation.ts';
import { toBase64 } from '../../model/values/bytes.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useLoaded } from '../use-loaded.ts';
import type { InputProps } from './widget.ts';

/** An SVG behind an object URL would be a page of our origin if it were opened, so it gets a data URL. */
async function sourceOf(file: Blob): Promise<Blob | string> {
  const shown = await previewOf(file);
  if (typeof shown === 'string' || /^image\/(png|jpeg|gif|webp|avif|bmp)$/.test(shown.type)) return shown;
  return `data:${shown.type};base64,${toBase64(new Uint8Array(await shown.arrayBuffer()))}`;
}

function Preview({ file }: { file: Blob }): ReactNode {
  const source = useLoaded(useCallback(() => sourceOf(file), [file])).value;
  const show = useCallback(
    (image: HTMLImageElement) => {
      if (source) image.src = typeof source === 'string' ? source : URL.createObjectURL(source);
      return () => URL.revokeObjectURL(image.src);
    },
    [source],
  );
  return <img ref={show} alt="" />;
}

/** The files of a property, each with its size, a preview if it is an image, and a button that downloads it. */
export function FileInput({ form, bean, state: { value, enabled, title }, control }: InputProps): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const { type, options } = bean.member;
  const { locale } = bean.tree.language;
  const picker = useRef<HTMLInputElement>(null);
  const multiple = type.kind === 'list';
  const files = heldValues(type, value).filter((file) => file instanceof Blob);
  const set = (next: Blob[]): void =>
    form.input(bean, multiple ? listFor(bean, next) : (next.at(-1) ?? emptyValue(type)));
  const limit = sizeLimitOf(bean);
  const tied = { id: control.id, 'aria-describedby': control['aria-describedby'] };
  return (
    <div className="bp-files">
      {files.map((file, index) => {
        const fileName = file instanceof File ? file.name : title;
        return (
          <div key={index} className="bp-file">
            {file.type.startsWith('image/') && <Preview file={file} />}
            <Button
              tone="quiet"
              onClick={() =>
                void wholeFile(file).then((whole) => screen.download(whole, fileName), screen.fail)
              }
            >
              <span>{fileName}</span>
            </Button>
            <span className="bp-count">{sizeText(file.size, locale)}</span>
            {enabled && (
              <Button
                tone="quiet"
                icon="close"
                label={say('Remove {name}', { name: fileName })}
                onClick={() => set(files.toSpliced(index, 1))}
              />
            )}
          </div>
        );
      })}
      {enabled && (
        <div className="bp-actions">
          <Button icon="upload" {...tied} onClick={() => picker.current!.click()}>
            {say(options.widget === 'image' ? 'Choose an image' : 'Choose a file')}
          </Button>
          {limit !== undefined && (
            <span className="bp-count">{say('Up to {limit}', { limit: sizeText(limit, locale) })}</span>
          )}
        </div>
      )}
      <input
        ref={picker}
        type="file"
        hidden
        multiple={multiple}
        accept={options.widget === 'image' ? 'image/*' : undefined}
        onChange={({ target }) => {
          if (target.files?.length) set([...files, ...target.files]);
          target.value = '';
        }}
      />
    </div>
  );
}
