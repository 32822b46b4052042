// An exact FLM solver: an instance on standard input, a solution on standard output.
const instance = JSON.parse(require("fs").readFileSync(0, "utf8"));
const { facilities, clients, pairs, distances } = instance;
const m = facilities.length;
const position = new Map(clients.map((client, j) => [client.id, j]));

// The cheapest among the largest matchings, with each pair at its nearest open facility.
function serve(open) {
  const offers = clients.map(() => []);
  for (const pair of pairs) {
    const [j, k] = pair.map((id) => position.get(id)).sort((a, b) => a - b);
    const costs = open.map((i) => distances[i][m + j] + distances[i][m + k]);
    const cost = Math.min(...costs);
    offers[j].push({ k, cost, pair, facility: facilities[open[costs.indexOf(cost)]].id });
  }
  const known = new Map([[0, { cost: 0, assignments: [] }]]);
  function best(free) {
    if (known.has(free)) return known.get(free);
    const j = 31 - Math.clz32(free & -free);
    const rest = free ^ (1 << j);
    let found = best(rest);
    for (const { k, cost, pair, facility } of offers[j].filter(({ k }) => (rest >> k) & 1)) {
      const others = best(rest ^ (1 << k));
      const gain = others.assignments.length + 1 - found.assignments.length;
      if (gain > 0 || (gain === 0 && others.cost + cost < found.cost)) {
        found = { cost: others.cost + cost, assignments: [...others.assignments, { pair, facility }] };
      }
    }
    known.set(free, found);
    return found;
  }
  return best(2 ** clients.length - 1);
}

let answer = { open: [], assignments: [], cost: pairs.length ? Infinity : 0 };
for (let bits = 1; bits < 2 ** m; bits++) {
  const open = [...facilities.keys()].filter((i) => (bits >> i) & 1);
  const { cost, assignments } = serve(open);
  const total = open.reduce((sum, i) => sum + facilities[i].cost, cost);
  if (total < answer.cost) {
    answer = { open: open.map((i) => facilities[i].id), assignments, cost: total };
  }
}
console.log(JSON.stringify(answer));
