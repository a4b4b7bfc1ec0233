for (const root of document.querySelectorAll(".tep-planner")) {
  const store = root.querySelector('script[type="application/json"]');
  if (root.wired || !store) continue;
  root.wired = true;
  const { corridors, labels, injection, loading, optimum } = JSON.parse(store.textContent);
  const added = corridors.map(() => 0);
  const circuits = (k) => corridors[k].existing + added[k];

  // Solve Bθ = P by elimination. A pivot of zero marks the last bus of an island: its reference.
  const powerFlow = () => {
    const B = labels.map(() => labels.map(() => 0));
    const P = [...injection];
    corridors.forEach(({ ends: [i, j], reactance_pu }, k) => {
      const b = circuits(k) / reactance_pu;
      B[i][i] += b;
      B[j][j] += b;
      B[i][j] -= b;
      B[j][i] -= b;
    });
    const isReference = (i) => B[i][i] < 1e-7;
    B.forEach((row, i) => {
      for (let r = i + 1; r < B.length && !isReference(i); r++) {
        const share = B[r][i] / row[i];
        B[r] = B[r].map((value, c) => value - share * row[c]);
        P[r] -= share * P[i];
      }
    });
    const stranded = labels.flatMap((bus, i) => (isReference(i) && P[i] > 1e-6 ? [[bus, P[i]]] : []));
    if (stranded.length) return { stranded };
    const angle = labels.map(() => 0);
    for (let i = B.length - 1; i >= 0; i--) {
      const rest = B[i].reduce((sum, value, c) => sum + value * angle[c], 0);
      if (!isReference(i)) angle[i] = (P[i] - rest) / B[i][i];
    }
    const flow = ({ ends: [i, j], reactance_pu }, k) => (circuits(k) * (angle[i] - angle[j])) / reactance_pu;
    return { flows: corridors.map(flow) };
  };

  const show = (remark = "") => {
    const { flows, stranded } = powerFlow();
    const lines = [], arrows = [], over = [];
    corridors.forEach((corridor, k) => {
      if (!circuits(k)) return;
      if (!flows) return lines.push(corridor.lines[added[k]]);
      const way = flows[k] < 0 ? 1 : 0;
      const share = Math.abs(flows[k]) / circuits(k) / corridor.limits[way];
      const level = loading.filter((edge) => share >= edge).length;
      lines.push(corridor.lines[added[k]].replace("LOAD", `load${level}`));
      arrows.push(corridor.arrows[way].replace("MW", Math.abs(flows[k]).toFixed(0)));
      if (level === loading.length) over.push(`${corridor.name} (${(100 * share).toFixed(1)}%)`);
    });
    const cost = corridors.reduce((sum, corridor, k) => sum + corridor.cost * added[k], 0);
    const verdict = stranded
      ? stranded.map(([bus, mw]) => `${mw.toFixed(0)} MW cannot leave the island of bus ${bus}.`).join(" ")
      : over.length
        ? `Overloaded: ${over.join(", ")}.`
        : "Adequate: all demand is served, and nothing is overloaded.";
    root.querySelector(".live").innerHTML = [...lines, ...arrows].join("");
    root.querySelector("[role=status]").textContent = `Cost ${+cost.toFixed(3)} · ${verdict} ${remark}`;
    root.dataset.flows = JSON.stringify(flows ?? null);
    for (const dial of root.querySelectorAll("[data-row]")) dial.children[2].textContent = added[dial.dataset.row];
  };

  root.onclick = ({ target }) => {
    if (target.dataset.by) {
      const k = target.parentElement.dataset.row;
      added[k] = Math.max(0, Math.min(added[k] + Number(target.dataset.by), corridors[k].lines.length - 1));
    } else if (target.dataset.do === "reset") added.fill(0);
    else if (!target.dataset.do) return;
    show(target.dataset.do === "compare" ? optimum : "");
  };
  show();
}
