for (const root of document.querySelectorAll(".tep-slider")) {
  const store = root.querySelector('script[type="application/json"]');
  if (root.wired || !store) continue;
  root.wired = true;
  const { parts, frames, labels, delay } = JSON.parse(store.textContent);
  const input = root.querySelector("input");
  const button = (name) => root.querySelector(`[data-go=${name}]`);
  const middle = (element) => element.getBoundingClientRect().x + element.getBoundingClientRect().width / 2;
  let timer = null;
  const show = (k) => {
    input.value = k; // the input keeps it within range
    const at = input.valueAsNumber;
    root.querySelector(".tep-frame").innerHTML = frames[at].map((p) => parts[p]).join("\n");
    // On a narrow screen a large drawing scrolls, so bring the chosen corridor into view.
    const box = root.querySelector(".tep-frame .tep-scroll");
    const focus = box?.querySelector(".glow") ?? box?.firstElementChild;
    if (focus) box.scrollLeft += middle(focus) - middle(box);
    root.querySelector("output").textContent = labels[at];
    input.setAttribute("aria-valuetext", labels[at]);
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    button("play").textContent = "Play";
  };
  const move = (by) => {
    pause();
    show(input.valueAsNumber + by);
  };
  input.oninput = () => move(0);
  button("previous").onclick = () => move(-1);
  button("next").onclick = () => move(1);
  button("play").onclick = () => {
    if (timer) return pause();
    button("play").textContent = "Pause";
    show((input.valueAsNumber + 1) % frames.length);
    timer = setInterval(() => {
      show(input.valueAsNumber + 1);
      if (input.value === input.max) pause();
    }, delay);
  };
}
