export const demoUrl = 'http://127.0.0.1:4791/';
export const fixturesUrl = 'http://127.0.0.1:4792/';
