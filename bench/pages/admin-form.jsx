import { AdminContext, SimpleForm, TextInput } from 'react-admin';
import { useFormContext, useWatch } from 'react-hook-form';
import { render } from './stage.js';

function RuledInput({ source }) {
  window.valueAt = useFormContext().getValues;
  return <TextInput source={source} readOnly={useWatch({ name: 'field0' }) === 'lock'} />;
}

window.prepare = (count) => {
  const names = Array.from({ length: count }, (_, index) => `field${index}`);
  window.show = () =>
    render(
      <AdminContext>
        <SimpleForm resource="forms" record={{ id: 1 }} toolbar={false}>
          {names.map((name, index) =>
            index % 10 === 9 ? (
              <RuledInput key={name} source={name} />
            ) : (
              <TextInput key={name} source={name} />
            ),
          )}
        </SimpleForm>
      </AdminContext>,
    );
};
