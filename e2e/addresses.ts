/** `E2E_PORT` moves the two test servers, so that two checkouts can run their browser tests at once. */
const port = Number(process.env.E2E_PORT ?? 4791);

export const demoUrl = `http://127.0.0.1:${port}/`;
export const fixturesUrl = `http://127.0.0.1:${port + 1}/`;
