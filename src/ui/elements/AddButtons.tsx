import type { ReactNode } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { classTitle } from '../../model/elements/labels.ts';
import { creatableShapes } from '../../model/facts/construct.ts';
import { instantiate } from '../../model/facts/instantiate.ts';
import { shapeIn } from '../../model/facts/shape.ts';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useForm } from '../form-context.ts';

/** Makes a new part. Where its class has subclasses, there is a button for each. */
export function AddButtons({
  bean,
  label,
  onAdd,
}: {
  bean: Bean;
  label: string;
  onAdd: (part: object) => void;
}): ReactNode {
  const { say } = useScreen();
  const form = useForm();
  const shapes = creatableShapes(shapeIn(bean.member.type)!);
  return shapes.map((shape) => (
    <Button
      key={shape.name}
      icon="plus"
      onClick={() => void form.change(bean, () => onAdd(instantiate(shape)))}
    >
      {shapes.length === 1 ? label : say('Add {name}', { name: classTitle(shape, bean.tree.language) })}
    </Button>
  ));
}
