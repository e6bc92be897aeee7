import { type ReactNode, useRef } from 'react';
import { sizeText } from '../../model/elements/labels.ts';
import { emptyValue } from '../../model/rules/choices.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import type { InputProps } from './widget.ts';

/** Bytes come from a file and go into one. Its name is not kept. */
export function BytesInput({ form, bean, state: { value, enabled, title }, control }: InputProps): ReactNode {
  const screen = useScreen();
  const { say } = screen;
  const { type } = bean.member;
  const picker = useRef<HTMLInputElement>(null);
  const bytes =
    value instanceof Uint8Array && value.length > 0 ? (value as Uint8Array<ArrayBuffer>) : undefined;
  async function take(file: File): Promise<void> {
    form.input(bean, new Uint8Array(await file.arrayBuffer()));
  }
  return (
    <div className="bp-actions">
      {enabled && (
        <Button
          icon="upload"
          id={control.id}
          aria-describedby={control['aria-describedby']}
          onClick={() => picker.current!.click()}
        >
          {say('Choose a file')}
        </Button>
      )}
      {bytes && (
        <Button
          tone="quiet"
          aria-describedby={enabled ? undefined : control['aria-describedby']}
          onClick={() => screen.download(new Blob([bytes]), `${title}.bin`)}
        >
          {sizeText(bytes.length, bean.tree.language.locale)}
        </Button>
      )}
      {bytes && enabled && (
        <Button
          tone="quiet"
          icon="close"
          label={say('Remove {name}', { name: title })}
          onClick={() =>
            form.input(bean, type.optional || type.nullable ? emptyValue(type) : new Uint8Array())
          }
        />
      )}
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) take(target.files[0]).catch(screen.fail);
          target.value = '';
        }}
      />
    </div>
  );
}
