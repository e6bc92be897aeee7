import type { ComponentType } from 'react';
import type { Bean } from '../../model/elements/bean.ts';
import { itemType } from '../../model/facts/shape.ts';
import { isBytes } from '../../model/values/custom-types.ts';
import { jsonSchemaOf } from '../../model/values/free-json.ts';
import { BytesInput } from './BytesInput.tsx';
import { Checkbox } from './Checkbox.tsx';
import { ClockInput } from './ClockInput.tsx';
import { ColorInput } from './ColorInput.tsx';
import { ComboBox } from './ComboBox.tsx';
import { DateInput } from './DateInput.tsx';
import { DayOrMomentInput } from './DayOrMomentInput.tsx';
import { FileInput } from './FileInput.tsx';
import { JsonInput } from './JsonInput.tsx';
import { MultiComboBox } from './MultiComboBox.tsx';
import { NumberInput } from './NumberInput.tsx';
import { RadioGroup } from './RadioGroup.tsx';
import { TextInput } from './TextInput.tsx';
import type { InputProps } from './widget.ts';
export function widgetFor({ kind, member: { type, options, marks } }: Bean): ComponentType<InputProps> {
  if (marks.DayOrMoment) return DayOrMomentInput;
  if (kind === 'combobox')
    return type.kind === 'list' ? MultiComboBox : options.widget === 'radio' ? RadioGroup : ComboBox;
  if (kind === 'number') return type.kind === 'custom' && type.codec.parse ? TextInput : NumberInput;
  if (kind === 'date') return DateInput;
  if (kind === 'checkbox') return Checkbox;
  if (isBytes(type)) return BytesInput;
  if (jsonSchemaOf(type)) return JsonInput;
  if (options.widget === 'color') return ColorInput;
  if (type.kind === 'string' && type.clock) return ClockInput;
  return itemType(type).kind === 'file' ? FileInput : TextInput;
}
