import { defineModule } from 'beanpath';
import { Employee } from './employee.ts';

export const staff = defineModule({ name: 'staff', entities: [Employee] });
