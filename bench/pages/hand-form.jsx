import { memo, useCallback, useState } from 'react';
import { render } from './stage.js';

const Field = memo(function Field({ name, value, disabled, onChange }) {
  return (
    <div>
      <label htmlFor={name}>{name}</label>
      <input
        id={name}
        value={value}
        disabled={disabled}
        onChange={(event) => onChange(name, event.target.value)}
      />
    </div>
  );
});

// No <form>, in which Chromium takes quadratic time to tie labels to inputs.
function Form({ names }) {
  const [values, setValues] = useState(() => Object.fromEntries(names.map((name) => [name, ''])));
  const change = useCallback((name, value) => setValues((old) => ({ ...old, [name]: value })), []);
  window.valueAt = (name) => values[name];
  return (
    <div>
      {names.map((name, index) => (
        <Field
          key={name}
          name={name}
          value={values[name]}
          disabled={index % 10 === 9 && values.field0 === 'lock'}
          onChange={change}
        />
      ))}
    </div>
  );
}

window.prepare = (count) => {
  const names = Array.from({ length: count }, (_, index) => `field${index}`);
  window.show = () => render(<Form names={names} />);
};
