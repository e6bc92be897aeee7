import Form from '@rjsf/core';
import validator from '@rjsf/validator-ajv8';
import { useMemo, useState } from 'react';
import { render } from './stage.js';

function Fields({ schema, ruled }) {
  const [data, setData] = useState({});
  const isLocked = data.field0 === 'lock';
  const uiSchema = useMemo(
    () => Object.fromEntries(ruled.map((name) => [name, { 'ui:disabled': isLocked }])),
    [ruled, isLocked],
  );
  window.valueAt = (name) => data[name];
  return (
    <Form
      schema={schema}
      uiSchema={uiSchema}
      validator={validator}
      formData={data}
      onChange={({ formData }) => setData(formData)}
    />
  );
}

window.prepare = (count) => {
  const names = Array.from({ length: count }, (_, index) => `field${index}`);
  const schema = {
    type: 'object',
    properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
  };
  window.show = () => render(<Fields schema={schema} ruled={names.filter((_, index) => index % 10 === 9)} />);
};
