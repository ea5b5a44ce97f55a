// The rows in which the factory and the game count violations.
// A row's `needs` is by class, and `tally` picks its violations out of an evaluation.

export const optionRows = (instance) =>
  instance.options.map(({ name, capacity, window }, option) => ({
    name,
    option,
    limit: `${capacity} in ${window}`,
    needs: instance.needs[option],
    tally: ({ byOption }) => byOption[option],
  }));

/** The rules that are not an option's ratio. */
export const ruleRows = (instance) =>
  instance.rules.flatMap(({ option, name, sentence, matches }, r) => {
    const tally = ({ byRule }) => byRule[r];
    return option === null ? [{ name: name || sentence, sentence, needs: matches, tally }] : [];
  });

export function batchRows({ day }) {
  if (!day?.batch_limit) return [];
  const limit = `${day.batch_limit} in a row`;
  return [{ name: "Paint batch", limit, needs: [], tally: ({ batches }) => batches }];
}
