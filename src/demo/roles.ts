/** Who may change records. On a server, a user with neither role can only read. */
export const writers = ['admin', 'staff'];
